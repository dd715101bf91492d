// Two ways to read σyz at the edge probe from CalculiX's results.
import { frdRecords } from './frd';
import { EDGE_PROBE } from './plate';

/** Asks for the stresses at the integration points of the probe's ply. */
export const PRINT_PLY = '*EL PRINT, ELSET=LAYER9, GLOBAL=YES\nS';

/** As a post-processor would show it: between the two nodes on either side, which are on the probe's x and z. */
export function shearAtNodes(frd: string): number {
  const stresses = new Map(frdRecords(frd, ' -4  STRESS'));
  const line = frdRecords(frd, '    2C')
    .filter(([, [x, , z]]) => x === EDGE_PROBE.x && z === EDGE_PROBE.z)
    .map(([node, [, y]]) => ({ y, syz: stresses.get(node)![4] }))
    .sort((a, b) => a.y - b.y);
  const next = line.findIndex(({ y }) => y > EDGE_PROBE.y);
  const [before, after] = [line[next - 1], line[next]];
  return before.syz + ((EDGE_PROBE.y - before.y) / (after.y - before.y)) * (after.syz - before.syz);
}

/** From the 2 × 2 × 2 integration points of the two bricks that meet at the probe: linear in y, nearest in x. */
export function shearAtPoints(dat: string, xs: number[], ys: number[]): number {
  const values = Array.from(dat.matchAll(/^ +\d+ +[1-8](?: +\S+){5} +(\S+)/gm), ([, syz]) => Number(syz));
  const row = ys.findIndex((y) => y > EDGE_PROBE.y) - 1;
  const along = 0.5 + Math.sqrt(3) * ((EDGE_PROBE.y - ys[row]) / (ys[row + 1] - ys[row]) - 0.5);
  const after = 8 * (row * (xs.length - 1) + xs.indexOf(EDGE_PROBE.x));
  // Points run along x, then y, then z.
  const front = [after - 7, after - 3, after, after + 4];
  return front.reduce((sum, point) => sum + (1 - along) * values[point] + along * values[point + 2], 0) / 4;
}
