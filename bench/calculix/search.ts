// Each side's cheapest set-up that is accurate enough. Either may be accurate by luck, since errors can cancel.
import { solve } from '../../src/solve/solve';
import { isAccurate, plateCase } from './plate';
import { type BrickGrid, readingOf, runBricks } from './runs';

const GRADINGS = [1, 1.5, 2, 2.5, 3];
const MOST_NODES = 260;

/** Tries grids from the fewest bricks up, with one brick through each ply. It takes some minutes. */
export function cheapestBricks(): BrickGrid {
  const counts = [2, 4, 6, 8, 10, 12, 14, 16];
  const sizes = counts.flatMap((alongX) => counts.map((alongY): [number, number] => [alongX, alongY]));
  const fair = sizes.filter(([alongX, alongY]) => Math.max(alongX, alongY) <= 3 * Math.min(alongX, alongY));
  for (const cells of fair.sort((a, b) => a[0] * a[1] - b[0] * b[1])) {
    // Two bricks cannot be graded.
    const [inX, inY] = cells.map((count) => (count === 2 ? [1] : GRADINGS));
    const grids = inX.flatMap((x) => inY.map((y): BrickGrid => ({ cells, grading: [x, y] })));
    const found = grids.find((grid) => isAccurate(runBricks(grid)));
    if (found) return found;
  }
  throw new Error('No grid of bricks is accurate enough.');
}

/** The accurate `mesh` and `solver` sections among the small ones, quickest first. */
export function accurateSettings(): object[] {
  const solvers = [
    { method: 'block' },
    { method: 'block', modes: 1 },
    { tolerance: 0.05 },
    { tolerance: 0.02 },
  ];
  const counts = [1, 2, 3, 4].flatMap((alongX) => [1, 2, 3, 4, 5, 6].map((alongY) => [alongX, alongY]));
  const meshes = counts.flatMap((elements) =>
    [3, 4, 5, 6].flatMap((order) =>
      [false, [1], [3]].flatMap((boundaryLayer) => {
        const [alongX, alongY] = elements.map((count) => order * (count + (boundaryLayer ? 2 : 0)));
        return alongX * alongY > MOST_NODES
          ? []
          : [{ elements, order, boundaryLayer, thicknessOrder: 2, thicknessElements: 1 }];
      }),
    ),
  );
  return meshes
    .flatMap((mesh) => solvers.map((solver) => ({ mesh, solver })))
    .map((settings) => ({ settings, summary: solve(plateCase(settings)).summary }))
    .filter(({ summary }) => isAccurate(readingOf(summary)))
    .sort((a, b) => a.summary.seconds - b.summary.seconds)
    .map(({ settings }) => settings);
}
