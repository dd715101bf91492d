import type { Face } from '../case/case';
import { addScaled, product, scaled } from '../linalg/vectors';
import { X, Y } from '../numerics/tensor';
import type { Form, Piece } from '../pgd/form/form';
import type { Model } from '../pgd/model/model';
import { bodyForceField, tractionField } from './appliedLoads';
import type { PlaneFunction } from './planeFunction';
import type { Grids } from './pieceFields';
import type { SeparatedSum } from './separatedSum';

/** Equilibrium along one axis: ∂z (weight · σ_entry) + source = 0, with weight · σ_entry = ± traction on the faces. */
export interface Equation {
  entry: number;
  weight: Float64Array;
  source: () => SeparatedSum;
  /** As a sum of in-plane functions, each with its factor. */
  traction: (face: Face) => [PlaneFunction, number][];
}

/** The strong form of a weak one. Integration by parts moves each channel's derivative onto its entry of M e. */
export function equationOf(
  { loadCase, nodes }: Model,
  grids: Grids,
  form: Form,
  axis: number,
  stressOf: (piece: Piece, entry: number) => SeparatedSum,
): Equation {
  // A piece on an edge is a boundary condition, and does not enter the equilibrium equations.
  const channels = form
    .filter(({ edge }) => !edge)
    .flatMap((piece) =>
      Object.entries(piece.entries).flatMap(([entry, entryChannels]) =>
        entryChannels
          .filter((channel) => channel.axis === axis)
          .map((channel) => {
            const weight = grids.profiles.of(
              (ply, z) => (channel.weight?.(ply, z) ?? 1) * (piece.jacobian?.(ply, z) ?? 1),
            );
            const stress = (): SeparatedSum => {
              const entryStress = stressOf(piece, Number(entry));
              return weight.every((value) => value === 1) ? entryStress : entryStress.scaledInZ(weight);
            };
            return { ...channel, piece, entry: Number(entry), weight, stress };
          }),
      ),
    );
  const across = channels.filter(({ derivative }) => derivative);
  const isKnown = ({ piece, entry, operator, derivative }: (typeof channels)[number]): boolean =>
    derivative || piece.face
      ? !['dx', 'dy'].includes(operator) && (!derivative || (!!piece.isStress && entry === across[0].entry))
      : true;
  if (!channels.every(isKnown)) throw new Error('Recovery cannot put this weak form in its strong form.');

  // On a bend the stress itself is among the sources, as c σ. The factor exp(-∫ c / weight) takes that into the derivative.
  const matching = channels.filter(
    ({ piece, entry, operator, derivative }) =>
      piece.isStress && entry === across[0].entry && !derivative && operator === 'projected',
  );
  const rate = matching.reduce(
    (total, { weight }) =>
      addScaled(
        total,
        -1,
        weight.map((c, k) => c / across[0].weight[k]),
      ),
    scaled(across[0].weight, 0),
  );
  const factor = grids.profiles.antiderivative(rate).map(Math.exp);

  const source = (): SeparatedSum => {
    const total = bodyForceField(loadCase.loads, grids, axis);
    for (const { piece, operator, derivative, entry, stress } of channels.filter(
      (channel) => !matching.includes(channel),
    )) {
      const first = channels.find((other) => other.piece.isStress && other.entry === entry)?.piece;
      // Pieces that share a stress, as zones do, give it once.
      if (derivative || piece.face || (piece.isStress && piece !== first)) continue;
      if (operator === 'dx' || operator === 'dy') {
        if (operator === 'dx' || nodes.grid.dimension === 2)
          total.addField(stress(), operator === 'dx' ? X : Y);
      } else total.addField(stress().mapProfiles((profile) => scaled(profile, -1)));
    }
    return matching.length > 0 ? total.scaledInZ(factor) : total;
  };
  const traction = (face: Face): [PlaneFunction, number][] => {
    const atFace = factor.at(face === 'top' ? -1 : 0)!;
    const applied = tractionField(loadCase.loads, grids, face, axis);
    const resisted = channels
      .filter(({ piece }) => piece.face === face)
      .flatMap(({ stress }) => [...stress().products]);
    return [
      ...(applied ? [[applied, atFace] as [PlaneFunction, number]] : []),
      ...resisted.map(([plane, profile]): [PlaneFunction, number] => [
        plane,
        -atFace * profile.at(face === 'top' ? -1 : 0)!,
      ]),
    ];
  };
  return { entry: across[0].entry, weight: product(across[0].weight, factor), source, traction };
}
