// The PGD of an eigenproblem. All eigenmodes share one set of thickness functions, which their residuals enrich.
import {
  EIGEN_TRUNCATION_TAIL,
  EXTRA_EIGENMODES,
  MATERIAL_INSTABILITY,
  MODES_PER_STEP,
  MOST_MATERIAL_MODES,
  TRUNCATION,
} from '../../base/tuning';
import type { Eigenpair } from '../../linalg/eigenpairs';
import { heap, kernels } from '../../linalg/heap';
import { scaled, sum } from '../../linalg/vectors';
import { GRADIENT_ENERGY } from '../form/geometric';
import { withContactLoads } from '../model/contactLoads';
import { discretiseForm } from '../model/discreteForm';
import { fieldsOf, groupByMode, layOut, type Term } from '../model/terms';
import { PlaneEigensolver } from '../solve/planeEigen';
import { type Eigenproblem, PlanePencil } from '../solve/planePencil';
import { elementEnergies } from '../solve/planeStrains';
import { solveThickness, type ThicknessStep } from '../solve/thicknessSolve';
import { INDEPENDENCE, newModes } from './enrich';

export interface Eigenmode {
  value: number;
  /** Scaled to a(u, u) = 1. */
  terms: Term[];
  /** The parts of its value that the iteration and the thickness functions may have left in it. */
  doubt: number;
  truncation: number;
  /** It is no buckling of the part: the stress has reached the material's own stiffness in shear. */
  isOfMaterial: boolean;
  /** What would improve its thickness functions. */
  step?: ThicknessStep;
}

export interface EigenmodeRequest {
  count: number;
  /** The error, as a part of a value, that the iteration may leave; and so may the thickness functions. */
  tolerance: number;
  /** Values above this are of no interest. It is finite for buckling alone. */
  limit: number;
  /** A guess at a little below the lowest value. */
  shift: number;
  /** A plate theory has no error through the thickness, and the published methods no estimate of it. */
  estimates: boolean;
}

export interface Eigenmodes {
  /** Lowest first, with a few more than were asked for. */
  shapes: Eigenmode[];
  /** Every value below this is among them, if the iteration has missed none. */
  reach: number;
  isComplete: boolean;
}

/** The eigenmodes of the part, without instabilities of the material, up to `count` of them. */
export function listed(shapes: Eigenmode[], count: number): Eigenmode[] {
  return shapes.filter(({ isOfMaterial }) => !isOfMaterial).slice(0, count);
}

/** A little below the lowest of some values, and the nearer the closer they are. */
export function shiftBelow(shapes: Pick<Eigenmode, 'value'>[]): number {
  const [low, high] = [shapes[0].value, shapes[shapes.length - 1].value];
  return low - Math.min(0.3 * low, Math.max(0.02 * low, 0.15 * (high - low)));
}

/** The eigenproblem on fixed thickness functions. It owns the top of the heap. */
export class EigenmodeSolver {
  private readonly solver: PlaneEigensolver;

  constructor(
    private readonly problem: Eigenproblem,
    readonly terms: Term[],
    private readonly request: EigenmodeRequest,
  ) {
    this.solver = new PlaneEigensolver(new PlanePencil(problem, terms), request.shift);
  }

  /** Each eigenmode of `start` has the first of these terms. */
  solve(start: Term[][]): Eigenmodes {
    const { count, tolerance, limit, estimates } = this.request;
    let vectors = start.map((terms) => this.vectorOf(terms));
    for (let needed = count; ;) {
      const tolerances = Array.from({ length: needed + EXTRA_EIGENMODES }, (_, rank) =>
        rank < needed ? tolerance : 10 * tolerance,
      );
      const { pairs, isComplete } = this.solver.solve({ tolerances, limit, start: vectors });
      const shapes = pairs
        .slice(0, tolerances.length)
        .flatMap((pair) => (pair.value < limit ? [this.shapeOf(pair)] : []));
      const lacking = shapes.length < needed ? 0 : count - listed(shapes.slice(0, needed), count).length;
      if (
        lacking > 0 &&
        isComplete &&
        shapes[needed - 1].value < limit / 2 &&
        needed < count + MOST_MATERIAL_MODES
      ) {
        needed = Math.min(count + MOST_MATERIAL_MODES, Math.max(needed + lacking, 2 * needed));
        vectors = pairs.map(({ vector }) => vector);
        continue;
      }
      for (const shape of estimates ? shapes : []) if (!shape.isOfMaterial) this.estimate(shape);
      return { shapes, reach: shapes[needed - 1]?.value ?? limit, isComplete };
    }
  }

  /**
   * The part of `reach` within which the inertia of a shifted factor leaves room for a value that was missed: none, where a
   * gap follows it. Undefined if one was missed.
   */
  confirm({ shapes, reach }: Eigenmodes): number | undefined {
    const { tolerance } = this.request;
    const gap = shapes.findIndex(
      ({ value }, k) => value >= reach && shapes[k + 1]?.value > value * (1 + 3 * tolerance),
    );
    const above = gap < 0 ? [] : [1 - (shapes[gap].value * (1 + tolerance)) / reach];
    const margin = [...above, tolerance, 3 * tolerance].find((part) => {
      const value = reach * (1 - part);
      return this.solver.countBelow(value) <= shapes.filter((shape) => shape.value < value).length;
    });
    return margin && Math.max(0, margin);
  }

  /** PGD modes from the residuals of the eigenmodes with the largest errors. There are none once each is within the tolerance. */
  furtherModes({ shapes, reach }: Eigenmodes): Term[] {
    const isStrip = this.problem.a.nodes.grid.dimension === 1;
    const tolerance = this.request.tolerance * (isStrip ? TRUNCATION.strip / TRUNCATION.plate : 1);
    const unconverged = shapes
      .filter(({ value, truncation }) => truncation > tolerance && value * (1 - 2 * truncation) <= reach)
      .sort((a, b) => b.truncation - a.truncation)
      .slice(0, MODES_PER_STEP)
      .map(({ step }) => step!);
    const most = Math.min(
      MODES_PER_STEP,
      this.problem.a.problem.solver.maxModes - groupByMode(this.terms).size,
    );
    if (unconverged.length === 0) return [];
    const step = {
      corrections: unconverged.flatMap(({ corrections }) => corrections),
      gain: sum(unconverged.map(({ gain }) => gain)),
    };
    return newModes(
      this.problem.a,
      this.terms,
      step,
      most,
      (2 * unconverged.length * tolerance) / EIGEN_TRUNCATION_TAIL,
    );
  }

  private vectorOf(shape: Term[]): Float64Array {
    const { layout, length } = this.solver.pencil;
    const vector = new Float64Array(length);
    layout.fields.forEach(({ term, axis }, f) => {
      const startTerm = shape[this.terms.indexOf(term)];
      if (startTerm)
        vector.set(fieldsOf(startTerm)[startTerm.family.indexOf(axis)].plane, f * this.problem.a.nodes.count);
    });
    return vector;
  }

  private shapeOf({ value, vector, doubt }: Eigenpair): Eigenmode {
    const { a } = this.problem;
    const terms = this.terms.map((term): Term => ({ ...term, plane: new Float64Array(term.plane.length) }));
    const { fields } = layOut(a.form, terms);
    fields.forEach(({ plane }, f) => plane.set(vector.subarray(f * plane.length, (f + 1) * plane.length)));
    const root = Math.sqrt(sum(elementEnergies(a, terms)));
    for (const term of terms) term.plane = scaled(term.plane, 1 / root);
    const unturned = (): number =>
      sum(elementEnergies({ ...a, form: discretiseForm(GRADIENT_ENERGY, a) }, terms));
    return {
      value,
      terms,
      doubt: doubt / value,
      truncation: 0,
      isOfMaterial: this.request.limit < Infinity && MATERIAL_INSTABILITY * unturned() < 1,
    };
  }

  /** The thickness solve for the residual λ B u - A u. Its gain is about the part by which λ would fall. */
  private estimate(shape: Eigenmode): void {
    const { a, b } = this.problem;
    const { terms, value } = shape;
    const opposed = {
      model: b,
      terms: terms.map((term) => ({ ...term, plane: scaled(term.plane, -value) })),
    };
    shape.step = solveThickness(
      withContactLoads(a, a.means.length > 0 ? this.contactForces(shape) : undefined),
      terms,
      terms,
      INDEPENDENCE,
      opposed,
    );
    shape.truncation = EIGEN_TRUNCATION_TAIL * shape.step.gain;
  }

  private contactForces({ terms, value }: Eigenmode): Float64Array {
    const { shifted } = this.solver;
    return heap.scoped(() => {
      const [x, ax, bx, residual] = [
        heap.store(this.vectorOf(terms)),
        ...[0, 1, 2].map(() => heap.zeros(shifted.length)),
      ];
      shifted.addA(x, ax);
      shifted.addB(x, bx);
      kernels.addScaled(shifted.length, value, bx, residual);
      kernels.addScaled(shifted.length, -1, ax, residual);
      return shifted.contactForces(residual);
    });
  }
}
