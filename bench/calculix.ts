// Our default settings against CalculiX's cheapest quadratic bricks that are as accurate.
import { solve } from '../src/index';
import { againstCoupon } from './calculix/coupon';
import { isAccurate, plateCase } from './calculix/plate';
import {
  type BrickGrid,
  canMeasure,
  median,
  medians,
  readingOf,
  type Run,
  runBricks,
  runOurs,
} from './calculix/runs';
import { cheapestBricks } from './calculix/search';
import { faster, memory, notRun, type Row } from './row';
import { WARMING_RUNS } from './timing';

/** What `cheapestBricks` finds. Set PGD_SEARCH_BRICKS=1 to search again. */
const CHEAPEST_BRICKS: BrickGrid = { cells: [4, 12], grading: [1, 2.5] };

export async function againstCalculix(): Promise<Row[]> {
  if (!canMeasure()) return notRun('Against CalculiX');
  const grid = process.env.PGD_SEARCH_BRICKS ? cheapestBricks() : CHEAPEST_BRICKS;
  const [ours, theirs] = medians<Run>([() => runOurs({}), () => runBricks(grid)]);
  for (let run = 0; run < WARMING_RUNS; run++) solve(plateCase({}));
  const warm = median(() => solve(plateCase({})).summary);
  if (!warm.converged || ![ours, theirs, readingOf(warm)].every((reading) => isAccurate(reading)))
    throw new Error('A run of the plate is not accurate.');
  return [
    faster('16-ply plate, whole process', ours, theirs, 1),
    faster('The same, warm', warm, theirs, 2),
    memory('Its memory', ours.megabytes, 500),
    againstCoupon(),
  ];
}
