import type { Setting, Study } from '../case/case';

/** Part `index` of `count`, counted from 1. */
export interface Shard {
  index: number;
  count: number;
}

/** The settings of every point, in order: the first variable changes slowest. */
export function studyPoints({ variables }: Pick<Study, 'variables'>): Record<string, Setting>[] {
  return variables.reduce<Record<string, Setting>[]>(
    (points, { name, values }) =>
      points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

/** Points are dealt out in turn, so that each shard gets its share of the costly end of a range. */
export function inShard(point: number, { index, count }: Shard): boolean {
  return point % count === index - 1;
}
