// The bricks of one slice, with their material and its axes on each segment of a profile.
import type { Case, Climate } from '../case/case';
import { type Bend, type Bends, Frame } from '../geometry/bends';
import { cosineAndSine, STRESS_OF, X, Y, Z } from '../numerics/tensor';
import { freeStrain, plyStiffness, zetaAt } from '../section/stiffness';
import type { Bricks } from './bricks';
import { axesRow, comment, row, rows } from './cards';

/** CalculiX's order of the stresses, each by its two axes. */
// prettier-ignore
const PAIRS = [[0, 0], [1, 1], [2, 2], [0, 1], [0, 2], [1, 2]];

/** Where it is flat the constants are in the ply's axes, so that CalculiX makes the rotation itself. */
export function sliceCards(
  { plies, vibration, geometry: { bends } }: Case,
  bricks: Bricks,
  slice: number,
  climate?: Climate,
): string[] {
  const { ply, bottom, top } = bricks.slices[slice];
  const { material, angle } = plies[ply];
  const z = (bottom + top) / 2;
  const zeta = zetaAt(plies[ply], z);
  const { cells } = bricks.plane.mesh;
  const centres = cells.map(({ map }) => map(0.5, 0.5));
  const segments = centres.map((at) =>
    bends ? bends.segments.filter(({ to }) => to < at[bends.axis]).length - Number(at[bends.axis] < 0) : 0,
  );

  return [...new Set(segments)].flatMap((segment) => {
    const segmentCells = [...cells.keys()].filter((cell) => segments[cell] === segment);
    const bend = bends?.segments[segment];
    const name = `LAYER${slice + 1}${bends ? `S${segment + 1}` : ''}`;
    const { axes, signs, orientation } = bend?.curvature
      ? cylinderOf(bends!, bend, name)
      : {
          axes: [X, Y, Z],
          signs: [1, 1, 1],
          orientation: [
            `*ORIENTATION, NAME=${name}`,
            axesRow(new Frame(bends, centres[segmentCells[0]]), cosineAndSine(angle)),
          ],
        };
    const stiffness = bend?.curvature ? plyStiffness(plies[ply], z) : material.stiffness(zeta);
    const order = PAIRS.map(([i, j]) => ({ index: STRESS_OF[axes[i]][axes[j]], sign: signs[i] * signs[j] }));
    const upperTriangle = order.flatMap((column, k) =>
      order
        .slice(0, k + 1)
        .map(({ index, sign }) => sign * column.sign * stiffness[6 * index + column.index]),
    );
    const expansion = (cause: Climate): string[] => {
      if (!bend?.curvature) return ['*EXPANSION, TYPE=ORTHO', row(...material.expansion![cause]!(zeta))];
      const strain = freeStrain(plies[ply], z, cause);
      return [
        '*EXPANSION, TYPE=ANISO',
        row(...order.map(({ index, sign }, k) => (sign * strain[index]) / (k < 3 ? 1 : 2))),
      ];
    };
    return [
      comment(`Ply ${ply + 1} at ${angle} degrees: ${material.name}`),
      `*ELEMENT, TYPE=C3D20R, ELSET=${name}`,
      ...segmentCells.map((cell) =>
        rows([1 + cell + slice * cells.length, ...bricks.brick(cell, slice)], 11).join(',\n'),
      ),
      `*MATERIAL, NAME=${name}`,
      '*ELASTIC, TYPE=ANISO',
      ...rows(
        upperTriangle.map((value) => Number(value.toPrecision(9))),
        8,
      ),
      ...(climate ? expansion(climate) : []),
      ...(vibration ? ['*DENSITY', row(material.density!(zeta))] : []),
      ...orientation,
      `*SOLID SECTION, ELSET=${name}, MATERIAL=${name}, ORIENTATION=${name}`,
    ];
  });
}

/** CalculiX's cylindrical axes are outward, round and along. These are the local axes that they lie along, and their signs. */
function cylinderOf(
  bends: Bends,
  { from, curvature }: Bend,
  name: string,
): { axes: number[]; signs: number[]; orientation: string[] } {
  const frame = new Frame(bends, bends.axis === X ? [from, 0] : [0, from]);
  const outward = Math.sign(curvature);
  const along = bends.axis === X ? outward : -outward;
  const ends = [0, along / Math.abs(curvature)].flatMap((step) =>
    frame.position(-1 / curvature, bends.axis === X ? [0, step, 0] : [step, 0, 0]),
  );
  return {
    axes: [Z, bends.axis, 1 - bends.axis],
    signs: [outward, 1, along],
    orientation: [`*ORIENTATION, NAME=${name}, SYSTEM=CYLINDRICAL`, row(...ends)],
  };
}
