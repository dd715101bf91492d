// A model of some elements of a part. Its unknown is a correction to the displacement of the whole part, which is zero on
// its cut and on its supports. The stress of the whole part acts on it as a load.
import { GRADING } from '../../base/tuning';
import type { Condition, Support } from '../../case/case';
import { sectionsOf } from '../../case/sections';
import { createLocator } from '../../fields/locate';
import type { PlaneGrid } from '../../fields/solution';
import { bilinear } from '../../geometry/faces';
import { thicknessOf } from '../../geometry/heights';
import type { Cell, Point } from '../../geometry/quadMesh';
import { heap, kernels } from '../../linalg/heap';
import { matrixAt, newMatrix, setProduct, submatrix } from '../../linalg/matrices';
import { lobatto } from '../../numerics/quadrature';
import { SUBMESH_EDGES } from '../../plane/nodes';
import { TRACE, VALUE } from '../../plane/operators';
import { type ShapeValues, shapeValuesAt } from '../../plane/shapeTable';
import type { Submesh } from '../../plane/submesh';
import type { ThicknessSpace } from '../../section/thicknessSpace';
import { ELASTICITY } from '../form/elasticity';
import { discretise } from './discretisation';
import { initialStrainLoad } from './initialStrains';
import { type LoadCase, withStretch } from './loadCase';
import { separateLoads } from './loads';
import { membranesOf, stretchOf } from './membrane';
import { buildModel, type Model } from './model';
import { spreadForces } from './spreadForces';
import { fieldsOf, type Term } from './terms';

export interface Submodel {
  /** It has no load. */
  model: Model;
  parents: Submesh['parents'];
}

const NO_LOADING = { loads: [], prescribed: 0 };

/** The elements across a boundary layer are shorter than this, and so do not lock. */
function unlockedLength({ problem }: Model): (cell: Cell) => number {
  const lengths = sectionsOf(problem).map(({ arms }) => GRADING * Math.min(...arms.map(thicknessOf)));
  return ({ section = 0 }) => lengths[section];
}

/** Rollers and feet act on it as loads, with the pressure that they have in the whole part. */
export function submodelOf(
  whole: Model,
  { mesh, parents }: Submesh,
  order: number,
  space: ThicknessSpace,
): Submodel {
  const atRest = (condition: Condition): Condition =>
    typeof condition === 'object'
      ? Object.fromEntries(
          Object.entries(condition).map(([axis, value]) => [axis, value === undefined ? value : 0]),
        )
      : condition;
  const supports: Support[] = [
    ...whole.problem.supports.map((support) => ({ ...support, condition: atRest(support.condition) })),
    { edge: SUBMESH_EDGES.cut, condition: 'clamped', path: [] },
  ];
  const discretisation = discretise(
    { ...whole.problem, supports, contacts: [] },
    { mesh, order, space, fullShearBelow: unlockedLength(whole) },
    whole.axes,
  );
  return {
    model: buildModel(whole.problem, discretisation, ELASTICITY, whole.memoryLimit, NO_LOADING),
    parents,
  };
}

/**
 * Some terms of the whole model on a submodel. Their strains are carried over, and not their displacement: on other
 * elements, that would have the shear strain which selective integration leaves out, and a thin part would lock.
 * Across a boundary layer that part is kept, because no correction could make up for a strain that fits no displacement.
 */
export function transferredTerms(whole: Model, { model, parents }: Submodel, terms: Term[]): Term[] {
  const [from, to] = [whole.nodes, model.nodes];
  const [n, m, points] = [from.perElement, to.perElement, to.connectivity.length];
  const fields = terms.flatMap(fieldsOf);
  const fullShearBelow = unlockedLength(whole);
  const samples = new Map<string, { places: Point[]; values: ShapeValues }>();
  const samplesIn = (corners: Point[]): { places: Point[]; values: ShapeValues } => {
    const key = corners.join();
    if (!samples.has(key)) {
      const places = placesOfGrid(to.grid, corners);
      samples.set(key, { places, values: shapeValuesAt(from.grid, places) });
    }
    return samples.get(key)!;
  };
  const rows = heap.scoped(() => {
    const results = Array.from({ length: TRACE }, () => newMatrix(fields.length, points));
    const [planes, local] = [heap.storeRows(fields.map(({ plane }) => plane)), newMatrix(fields.length, n)];
    for (const element of new Set(parents.map((parent) => parent.element))) {
      kernels.gatherNodes(
        element * n,
        n,
        whole.operators.connectivity,
        fields.length,
        planes,
        from.count,
        local.at,
        n,
      );
      const operatorsAt = whole.operators.elsewhere(element, fullShearBelow(whole.mesh.cells[element]));
      parents.forEach((parent, cell) => {
        if (parent.element !== element) return;
        heap.scoped(() => {
          const { places, values } = samplesIn(parent.places);
          const operators = operatorsAt(places, values);
          results.forEach((result, k) =>
            setProduct(
              submatrix(result, undefined, { first: cell * m, count: m }),
              local,
              matrixAt(operators + k * n * m, n, m),
            ),
          );
        });
      });
    }
    const copies = results.map(({ at }) => heap.copy(at, fields.length * points));
    return fields.map((_, f) => copies.map((values) => values.subarray(f * points, (f + 1) * points)));
  });
  return terms.map((term) => {
    const transferred = rows.splice(0, term.family.length);
    const plane = new Float64Array(term.family.length * to.count);
    transferred.forEach(({ [VALUE]: values }, component) => {
      for (let k = 0; k < points; k++) plane[component * to.count + to.connectivity[k]] = values[k];
    });
    return { ...term, plane, transferred, thickness: model.space.adopt(whole.space, term.thickness) };
  });
}

/** Where the points of an element of a grid are, on the unit square in which its corners are at `places`. */
export function placesOfGrid({ order, dimension }: PlaneGrid, places: Point[]): Point[] {
  const { points } = lobatto(order);
  return Array.from({ length: points.length ** dimension }, (_, k) =>
    bilinear(places, points[k % points.length], points[Math.floor(k / points.length)]),
  );
}

/** The loads of the whole part that act on a submodel, where its displacement is `terms`. */
export function loadCaseWithin(
  whole: Model,
  submodel: Submodel,
  { loading, loads: all, stretch }: LoadCase,
  terms: Term[],
): LoadCase {
  const { model } = submodel;
  const { problem, nodes, form } = model;
  const locate = createLocator(nodes.grid);
  const within = all.filter((load) => load.kind !== 'force' || locate(...load.at));
  const loads = spreadForces(problem, within, nodes);
  const heat = initialStrainLoad(problem, model, form, loading.loads);
  const loadCase = {
    loading,
    loads,
    terms: [...separateLoads(loads, model), ...(heat?.terms ?? [])],
    lifts: [],
  };
  if (!stretch) return loadCase;
  // A boundary layer is too short to change the rotations, or to feel the membrane forces as a stiffness.
  const [panel, imperfection] = [stretch.sources.panel, stretch.sources.imperfection].map((some) =>
    some.length > 0 ? transferredTerms(whole, submodel, some) : [],
  );
  const membranes = membranesOf(model);
  const initial = membranes.map((membrane) => membrane.initialForces(loading.loads));
  return withStretch(loadCase, stretchOf(model, membranes, initial, { terms, panel, imperfection }));
}
