import { unitLabels } from '../case/units';
import type { Summary } from '../fields/solution';
import { reactionFloors } from '../fields/units';
import { columns, figure, withErrorBar } from './columns';
import { printable } from './common';

export function reactionsTable(summary: Summary, isStrip: boolean): string {
  const { supports, balance, units } = summary;
  const { force, length } = unitLabels(units);
  const perWidth = isStrip ? `/${length}` : '';
  const floors = reactionFloors(summary, isStrip);
  const rowsOf = (part: 'force' | 'moment'): string[][] =>
    Object.entries(supports).flatMap(([name, reaction]) => {
      const cells = reaction[part]?.map((value, axis) =>
        withErrorBar(value, reaction.error?.[part][axis] ?? null, floors[part]),
      );
      return cells ? [[printable(name), ...cells]] : [];
    });
  const moments = rowsOf('moment');
  return columns([
    [`Reactions (${force}${perWidth})`, 'x', 'y', 'z'],
    ...rowsOf('force'),
    ['all reactions', ...balance.reaction.map((value) => figure(value, floors.force))],
    ['all loads', ...balance.load.map((value) => figure(value, floors.force))],
    ...(moments.length > 0
      ? [[`Moments about their middles (${force}·${length}${perWidth})`], ...moments]
      : []),
  ]);
}
