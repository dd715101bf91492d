// The clamped 16-ply plate against CalculiX's quadratic bricks, each as a whole process on one core.
import { errorsOf, isAccurate } from './calculix/plate';
import { type BrickGrid, canMeasure, type Run, runBricks, runOurs } from './calculix/runs';
import { accurateSettings, cheapestBricks } from './calculix/search';
import type { Row } from './row';

/** What `cheapestBricks` finds. Set PGD_SEARCH_BRICKS=1 to search again. */
const CHEAPEST_BRICKS: BrickGrid = { cells: [4, 12], grading: [1, 2.5] };
const SAME_RESOLUTION = {
  mesh: { elements: 24, order: 2, boundaryLayer: false, thicknessOrder: 2, thicknessElements: 1 },
  solver: { tolerance: 0.01 },
};
/** Even bricks miss the boundary layer of the clamp, so at the same resolution this is asked of the deflection. */
const RESOLUTION_TOLERANCE = 0.005;

export async function againstCalculix(): Promise<Row[]> {
  if (!canMeasure()) {
    return [
      {
        measure: 'Against CalculiX',
        value: "not run: needs Debian's calculix-ccx and time",
        target: '',
        met: false,
      },
    ];
  }
  return [...sameResolution(), sameAccuracy()];
}

function sameResolution(): Row[] {
  const ours = quickest(3, () => runOurs(SAME_RESOLUTION));
  const theirs = runBricks({ cells: [24, 24], grading: [1, 1] });
  const isRight = isAccurate(ours, RESOLUTION_TOLERANCE);
  const [speed, memory] = [theirs.seconds / ours.seconds, theirs.megabytes / ours.megabytes];
  return [
    {
      measure: 'Same resolution as CalculiX (24 × 24 quadratic elements, one a ply): time',
      value: `${speed.toFixed(1)} × faster: ${describe(ours)} against ${describe(theirs)}`,
      target: '50 × faster',
      met: isRight && speed >= 50,
    },
    {
      measure: 'The same: peak memory',
      value: `${memory.toFixed(1)} × less: ${ours.megabytes.toFixed(0)} MB against ${theirs.megabytes.toFixed(0)} MB`,
      target: '10 × less',
      met: isRight && memory >= 10,
    },
  ];
}

function sameAccuracy(): Row {
  const grid = process.env.PGD_SEARCH_BRICKS ? cheapestBricks() : CHEAPEST_BRICKS;
  const theirs = quickest(5, () => runBricks(grid));
  const finalists = [...accurateSettings().slice(0, 4), {}].map((settings) => ({
    settings,
    run: quickest(5, () => runOurs(settings)),
  }));
  const [{ settings, run: ours }] = finalists.sort((a, b) => a.run.seconds - b.run.seconds);
  const speed = theirs.seconds / ours.seconds;
  return {
    measure: 'Same accuracy as CalculiX (deflection to 0.1 %, σyz to 2 %), each at its cheapest',
    value: `${speed.toFixed(1)} × faster: ${describe(ours)} with ${inline(settings)}, against ${describe(theirs)} with ${inline(grid)}`,
    target: '10 × faster',
    met: isAccurate(ours) && isAccurate(theirs) && speed >= 10,
  };
}

function quickest(times: number, run: () => Run): Run {
  return Array.from({ length: times }, run).sort((a, b) => a.seconds - b.seconds)[0];
}

function describe(run: Run): string {
  const [deflection, shear] = Object.values(errorsOf(run)).map((error) => (100 * error).toFixed(2));
  return `${run.seconds.toPrecision(3)} s (errors ${deflection} % and ${shear} %)`;
}

function inline(settings: object): string {
  return JSON.stringify(settings).replaceAll('"', '').replace(/[:,]/g, '$& ');
}
