import type { Scene } from '../scene';
import { type Child, note, section, table } from '../ui/dom';
import { degrees, short, withErrorBar } from '../ui/format';

export function bendsSection({ summary: { bends = [] }, fields, units }: Scene): Child {
  const rows = bends.map(({ from, to, radius, angle, change, error }) => [
    `${'xy'[fields.bends!.axis]} ${short(from)} to ${short(to)} ${units.length}`,
    `${short(radius)} ${units.length}`,
    degrees(angle),
    withErrorBar(change, error),
  ]);
  return (
    rows.length > 0 &&
    section(
      'Bends',
      table('bends', ['', 'Radius', 'Angle', 'Closes by (°)'], rows),
      note('A bend that turns further closes, as in spring-in. One that opens has a negative value.'),
    )
  );
}
