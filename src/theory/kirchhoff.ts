import type { Theory } from '../adapt/adapt';
import type { Case } from '../case/case';
import { type Address, heap } from '../linalg/heap';
import { sum } from '../linalg/vectors';
import { XX, YY, Z } from '../numerics/tensor';
import { type Model, newTerm } from '../pgd/model/model';
import type { Layout, ModeTag } from '../pgd/model/terms';
import { solvePlaneExactly } from '../pgd/solve/planeSolve';
import { thicknessGram } from '../pgd/solve/thicknessStrains';
import { spanOf } from '../plane/baseMesh';
import { driversOf } from '../section/response';
import { planeStress } from '../section/stiffness';

/**
 * Normals stay normal by a penalty: the shear stiffness is D / ℓ², with ℓ this part of the span. That adds at most about
 * 50 (ℓ / span)² to a deflection, and refinement removes the round-off that it brings.
 */
const SHEAR_LENGTH = { strip: 1e-5, plate: 2e-4 };

/** Classical laminated plate theory, on the same operator as the rest: plane sections, plane stress and no shear strain. */
export const KIRCHHOFF: Theory = {
  plate: true,
  constitution: planeStress,
  gramOf: (model, test, trial) => withRigidShear(model, test, trial, thicknessGram(model, test, trial)),
  fields: 5,
  solve: (model, monitor) => {
    const { families, space, problem } = model;
    const inPlane = families.filter((family) => !family.includes(Z));
    const bending: ModeTag = { kind: 'theory', label: 'Bending' };
    const stretching: ModeTag = { kind: 'theory', label: 'Stretching' };
    const terms = [
      newTerm(model, families[families.length - 1], bending),
      ...inPlane.map((family) => newTerm(model, family, bending, space.linear())),
      ...(driversOf(problem).stretching ? inPlane.map((family) => newTerm(model, family, stretching)) : []),
    ];
    const solved = solvePlaneExactly(model, terms);
    monitor.check(solved);
    return {
      terms,
      cores: [terms],
      energy: solved.energy,
      truncation: 0,
      gain: 0,
      corrections: [],
      exhausted: false,
    };
  },
};

/** A reference theory should not inherit the flaws of a mesh that is under study, so it keeps only the element sizes. */
export function forPlateTheory(problem: Case): Case {
  const { elements, size, order, boundaryLayer } = problem.mesh;
  const least = problem.geometry.shape === 'strip' ? 6 : 4;
  return {
    ...problem,
    mesh: {
      elements,
      size,
      order: order && Math.max(order, least),
      boundaryLayer: boundaryLayer && [],
      integration: 'selective',
      thicknessOrder: 2,
    },
  };
}

/** Overwrites the shear half of a thickness Gram matrix with the penalty, for thickness functions that are 1 or z. */
export function withRigidShear(
  { problem, space, channels }: Model,
  test: Layout,
  trial: Layout,
  gram: Address,
): Address {
  const bendingStiffness = sum(
    space.z.map(
      (z, q) => space.weights[q] * z * z * Math.min(space.stiffness[q][7 * XX], space.stiffness[q][7 * YY]),
    ),
  );
  const length =
    SHEAR_LENGTH[problem.geometry.shape === 'strip' ? 'strip' : 'plate'] * spanOf(problem.geometry);
  // Exactly equal entries let θ and ∇w cancel exactly.
  const shearRows = (layout: Layout): { row: number; strain: number; active: boolean }[] =>
    channels.flatMap(({ axis, shear, slope, strain }, k) =>
      Array.from({ length: shear ? layout.axes[axis].count : 0 }, (_, f) => ({
        row: layout.channels[k].first + f,
        strain,
        active: layout.fields[layout.axes[axis].first + f].term.constant !== slope,
      })),
    );
  const columns = shearRows(trial);
  for (const a of shearRows(test)) {
    for (const b of columns) {
      const joined = a.active && b.active && a.strain === b.strain;
      heap.words[gram + a.row * trial.rows + b.row] = joined ? bendingStiffness / length ** 2 : 0;
    }
  }
  return gram;
}
