// Warnings of a case that is solved rightly, but probably does not model what its author has in mind.
import type { Fault } from '../base/fault';
import type { Case } from '../case/case';
import { singularityNear } from '../fields/singularities';
import type { Failure, StrengthReport } from '../fields/verdict';
import type { Point } from '../geometry/quadMesh';
import { baseMesh } from '../plane/baseMesh';
import { findFeatures } from '../plane/features';
import { numberNodes, type PlaneNodes } from '../plane/nodes';
import { sideTangent } from '../plane/restraints';
import { linesAlong } from '../plane/singularities';
import { responseOf } from '../section/response';
import { isMirrorSymmetric } from '../section/traits';

/** In thicknesses: a failure this close to an edge or a corner is owed to it. */
const BESIDE = 2;

export function idealisationWarnings(problem: Case, strength?: StrengthReport): (Fault | undefined)[] {
  const first = strength?.first;
  let nodes: PlaneNodes | undefined;
  const coarseNodes = (): PlaneNodes => (nodes ??= numberNodes(baseMesh(problem), 1));
  return [
    falseSymmetry(problem, coarseNodes),
    obtuseSimpleCorner(problem, first),
    concentratedForce(problem),
    first && failureAtTraction(problem, first, coarseNodes),
    strength && (verdictOfPlateTheory(problem) ?? failureAtCorner(problem, strength, coarseNodes)),
  ];
}

function falseSymmetry({ supports, plies }: Case, nodes: () => PlaneNodes): Fault | undefined {
  const support = supports.find(({ edge, condition }) => {
    const side = condition === 'symmetry' && nodes().edges.get(edge)?.[0];
    if (!side) return false;
    const [x, y] = sideTangent(nodes().mesh, side, 0);
    return !isMirrorSymmetric(plies, (180 * Math.atan2(y, x)) / Math.PI);
  });
  const message = `Some plies lie at an angle to this edge, and its mirror image has them at the opposite angle. \`symmetry\` therefore does not give a part of the whole laminate: model all of it.`;
  return support && { message, path: support.path };
}

/** Babuška's paradox: each vertex of a hard-supported polygon cannot rotate, however many there are. */
function obtuseSimpleCorner({ geometry, supports, thickness }: Case, first?: Failure): Fault | undefined {
  if (geometry.shape !== 'polygon') return undefined;
  const { points } = geometry;
  const simple = (edge: number): boolean =>
    supports.some((support) => support.edge === `edge${edge + 1}` && support.condition === 'simple');
  const fails = ([x, y]: Point): boolean =>
    !!first && Math.hypot(first.x - x, first.y - y) < BESIDE * thickness;
  const matters = points.some(([x, y], k) => {
    const previous = (k + points.length - 1) % points.length;
    const [before, after] = [points[previous], points[(k + 1) % points.length]];
    const turn = Math.atan2(after[1] - y, after[0] - x) - Math.atan2(y - before[1], x - before[0]);
    const straightest = Math.cos(fails([x, y]) ? 0.49 * Math.PI : Math.PI / 5);
    return simple(previous) && simple(k) && Math.cos(turn) > straightest && Math.abs(Math.sin(turn)) > 1e-6;
  });
  const message =
    "`simple` edges that meet at an obtuse angle restrain each other's rotation, which stiffens the part and concentrates stress at the corner. If the edges only rest on their supports, or stand for a curve, use `simple-soft`.";
  return matters ? { message, path: ['supports'] } : undefined;
}

function concentratedForce({ loads }: Case): Fault | undefined {
  const force = loads.find((load) => load.kind === 'force');
  const message =
    'A concentrated force has no finite stress, so it is spread, over about half the thickness or an element. Results within a thickness of it depend on that, and a smaller footprint gives a lower load factor. Give the real one as a patch.';
  return force && { message, path: force.path };
}

function failureAtTraction(problem: Case, { x, y }: Failure, nodes: () => PlaneNodes): Fault | undefined {
  const load = problem.loads.find(
    (one) =>
      one.kind === 'edge' &&
      singularityNear(linesAlong(problem, { edge: one.edge }, nodes()), [x, y], BESIDE * problem.thickness),
  );
  const message =
    'The first failure is at this loaded edge, where the traction loads soft plies as much as stiff ones. A grip does not: to judge the rest of the part, prescribe a displacement instead.';
  return load && responseOf(problem).layered ? { message, path: load.path } : undefined;
}

/** At a corner, even the averaged stress converges slowly. */
function failureAtCorner(
  problem: Case,
  { first, averagingDistance }: StrengthReport,
  nodes: () => PlaneNodes,
): Fault | undefined {
  if (!first.averaged || problem.geometry.shape === 'strip') return undefined;
  const near = findFeatures(problem, nodes()).filter((feature) =>
    singularityNear(linesAlong(problem, feature, nodes()), [first.x, first.y], averagingDistance),
  );
  // The solution can be mirrored across a mild support, which leaves no corner.
  const mirrored = near.some(
    (one) =>
      'edge' in one && one.severity === 'mild' && problem.supports.some(({ edge }) => edge === one.edge),
  );
  const sharp = near.some(
    (one) => 'point' in one && (one.severity === 'corner' || (one.severity === 'mild' && !mirrored)),
  );
  if (!sharp) return undefined;
  const message =
    'The first failure is at a sharp corner, where the load factor converges slowly and may be off by 20 %. Lower solver.tolerance to see how far it moves.';
  return { message, path: ['geometry'] };
}

function verdictOfPlateTheory({ solver, geometry }: Case): Fault | undefined {
  if (geometry.shape === 'strip' || !['kirchhoff', 'asymptotic', 'first-mode-limit'].includes(solver.method))
    return undefined;
  const message =
    'Plate theory has the wrong transverse stresses at edges and corners. Use `auto` for a strength verdict.';
  return { message, path: ['solver', 'method'] };
}
