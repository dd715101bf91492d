// Two ways to read σyz at the edge probe from CalculiX's results.
import { EDGE_PROBE } from './plate';

/** Asks for the stresses at the integration points of the probe's ply. */
export const PRINT_PLY = '*EL PRINT, ELSET=LAYER9, GLOBAL=YES\nS';

/** As a post-processor would show it: between the two nodes on either side, which are on the probe's x and z. */
export function shearAtNodes(frd: string): number {
  // A block starts at its header and ends with " -3"; a record is " -1", a node in 10 columns, then values in 12 each.
  const records = (header: string): [number, number[]][] => {
    const block = frd.slice(frd.indexOf(header), frd.indexOf('\n -3', frd.indexOf(header)));
    return Array.from(block.matchAll(/^ -1(.{10})(.*)$/gm), ([, node, values]) => [
      Number(node),
      values.match(/.{12}/g)!.map(Number),
    ]);
  };
  const stresses = new Map(records(' -4  STRESS'));
  const line = records('    2C')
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
