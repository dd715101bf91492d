import { centred, sectionsOf } from '../../case/sections';
import type { Point } from '../../geometry/quadMesh';
import { distance } from '../../geometry/vector';
import type { Unknowns } from '../../linalg/analyse';
import {
  type ElementMatrix,
  type Factor,
  factorBytes,
  factorise,
  type FactorKind,
  substitute,
} from '../../linalg/cholesky';
import { type Address, heap, kernels } from '../../linalg/heap';
import { dot } from '../../linalg/vectors';
import { X, Y } from '../../numerics/tensor';
import { extentOf } from '../../plane/nodes';
import type { Restraint } from '../../plane/restraints';
import { abdMatrix } from '../../section/laminate';
import type { DiscreteForm } from '../model/discreteForm';
import { unknownsAt } from '../model/dofMap';
import { kroneckerSum } from '../model/elementMatrices';
import { TooLargeError } from '../model/memory';
import type { Model } from '../model/model';
import { rampMatrices } from '../model/rampMatrices';
import { layOut, type Layout, type Term } from '../model/terms';
import type { NodeList } from './nodeList';
import { thicknessGram } from './thicknessStrains';

/** The factorised in-plane stiffness of some terms, for their thickness functions. It lives on the heap. */
export interface PlaneFactor {
  layout: Layout;
  factor: Factor;
  constrained: { at: Address; count: number };
  /** The nodes whose unknowns are turned to lie along and across a slanted edge. */
  slanted: Pick<Restraint, 'node' | 'slant'>[];
  /** If it has unknowns at only some nodes, its right-hand sides have only those. */
  nodes?: NodeList;
  /** C K⁻¹ Cᵀ of the constrained means, once it has been asked for. */
  coupling?: Float64Array;
}

/** A constrained unknown's diagonal is multiplied by this, which takes it out of the system to far below round-off. */
const CONSTRAINED = 1e40;

export function fitsInMemory(model: Model, fields: number): boolean {
  return heap.bytesInUse + factorBytes(model.analysis, fields) <= model.memoryLimit;
}

/** Reading a factor is bound by memory, so it costs as much as this many operations. */
export function substitutionCost({ analysis }: Model, fields: number): number {
  return 20 * analysis.factorSize * fields ** 2;
}

/** A factor of one stack throughout, with unknowns at only some nodes. */
export interface Subdomain {
  /** It has the form of a part of one stack, and the analysis of those nodes. */
  model: Model;
  /** The same form on each of the arms that the stack is the sum of. */
  forms: DiscreteForm[];
  nodes: NodeList;
}

export function factorSubdomain(
  { model, forms, nodes }: Subdomain,
  terms: Term[],
  kind: FactorKind,
): PlaneFactor {
  const layout = layOut(model.form, terms);
  const { length } = layout.fields;
  const matrices = (): ElementMatrix => {
    const [gram, ...others] = forms.map((form) => thicknessGram({ ...model, form }, layout, layout));
    for (const other of others)
      other.forEach(([{ at, rows }], piece) => kernels.addScaled(rows ** 2, 1, at, gram[piece][0].at));
    return supportedMatrices(model, layout, undefined, gram);
  };
  const restraints = model.restraints.flatMap((restraint) => nodes.renumbered(restraint));
  const anchors = model.anchors.flatMap((anchor) => nodes.renumbered(anchor));
  return {
    layout,
    factor: factorise(model.analysis, length, matrices, kind),
    nodes,
    ...constraintsOf({ ...model, restraints, anchors }, layout, []),
  };
}

/** A multiple of another form, which is taken from the stiffness. What is left may be indefinite. */
export interface Shift {
  amount: number;
  model: Model;
}

export function factorPlane(
  model: Model,
  terms: Term[],
  shift?: Shift,
  kind: FactorKind = shift ? 'indefinite' : 'definite',
): PlaneFactor {
  const layout = layOut(model.form, terms);
  const fields = [...layout.fields.keys()];
  const at = unknownFields(model, layout);
  const analysis = at ? model.analysisOf({ fields: fields.length, at }) : model.analysis;
  const atNode = at ? 1 : fields.length;
  const bytes = heap.bytesInUse + factorBytes(analysis, atNode);
  if (bytes > model.memoryLimit)
    throw new TooLargeError(fields.length * model.nodes.count, bytes, model.memoryLimit);
  const factor = factorise(analysis, atNode, () => supportedMatrices(model, layout, shift), kind);
  model.lostPivots.plane += factor.lostPivots;
  const redundant: number[] = [];
  for (let node = 0; at && node < model.nodes.count; node++)
    for (const field of fields) if (!at(node).includes(field)) redundant.push(node * fields.length + field);
  return { layout, factor, ...constraintsOf(model, layout, redundant) };
}

/** The fields that are unknowns at each node, unless all are. The thickness function of any other is a sum of theirs on all the material round the node. */
function unknownFields({ dofs, space }: Model, { fields }: Layout): Unknowns['at'] | undefined {
  const terms = [...new Set(fields.map(({ term }) => term))];
  const ofMeetings = dofs?.meetings.map((meeting) => {
    const kept = new Set(unknownsAt(dofs, space, meeting, terms));
    return [...fields.keys()].filter((field) => kept.has(fields[field].term));
  });
  return ofMeetings?.some(({ length }) => length < fields.length)
    ? (node) => ofMeetings[dofs!.meetingOf[node]]
    : undefined;
}

/** Returns a function that gives each element's stiffness for a layout's fields, supports included. */
export function supportedMatrices(
  model: Model,
  layout: Layout,
  shift?: Shift,
  gram = thicknessGram(model, layout, layout),
): ElementMatrix {
  const counts = layout.axes.map(({ count }) => count);
  const terms = [...new Set(layout.fields.map(({ term }) => term))];
  const matricesOf = (
    of: Model,
    fieldLayout: Layout,
    ofForm = thicknessGram(of, fieldLayout, fieldLayout),
  ): ElementMatrix => {
    const [flat, addRamps] = [
      kroneckerSum(of.planeMatrices, counts, fieldLayout, ofForm),
      rampMatrices(of.form, of, fieldLayout, ofForm),
    ];
    return (element, half) => {
      const matrix = flat(element, half);
      addRamps(element, half, matrix);
      return matrix;
    };
  };
  const formMatrix = matricesOf(model, layout, gram);
  const shiftMatrix = shift && matricesOf(shift.model, layOut(shift.model.form, terms));
  const size = (layout.fields.length * model.nodes.perElement) ** 2;
  const constrain = constrainer(model, layout);
  const [kinds, shiftKinds] = [model, shift?.model ?? model].map((source) => source.planeMatrices.kindOf);
  const halves = [0, 1].map(() => ({ matrix: 0, kind: -1 }));
  return (element, half) => {
    const [formed, kind] = [halves[half], kinds[element] * kinds.length + shiftKinds[element]];
    if (kind !== formed.kind) {
      formed.matrix = formMatrix(element, half);
      if (shiftMatrix) kernels.addScaled(size, -shift.amount, shiftMatrix(element, half), formed.matrix);
    }
    formed.kind = constrain(element, formed.matrix) ? -1 : kind;
    return formed.matrix;
  };
}

/**
 * Returns a function that builds the supports into an element's matrix, and says whether it changed it. Each open
 * rigid motion gets a spring at its anchor. Balanced loads leave those springs slack, so they add no stress.
 */
function constrainer(model: Model, layout: Layout): (element: number, matrix: Address) => boolean {
  const n = model.nodes.perElement;
  const { fields } = layout;
  const [restrained, anchored, sprung] = [
    restraintsByElement(model),
    byElement(model, model.anchors),
    byElement(model, softSprings(model, layout)),
  ];
  const entryAt = (matrix: Address, f: number, g: number, i: number): Address =>
    matrix + (f * fields.length + g) * n * n + i * (n + 1);
  return (element, matrix) => {
    sprung[element]?.forEach(({ i, entry: { lever } }) => {
      for (let f = 0; f < fields.length; f++)
        for (let g = f; g < fields.length; g++)
          kernels.adjust(entryAt(matrix, f, g, i), 1, lever[f] * lever[g]);
    });
    restrained[element]?.forEach(({ i, entry: { slant, constrained } }) => {
      if (slant) turnNode(layout, matrix, n, i, slant);
      for (let f = 0; f < fields.length; f++)
        if (constrained[fields[f].axis]) kernels.adjust(entryAt(matrix, f, f, i), CONSTRAINED, 0);
    });
    anchored[element]?.forEach(({ i, entry: { axis } }) => {
      const f = movingField(model, layout, axis);
      if (f >= 0) kernels.adjust(entryAt(matrix, f, f, i), hasRigidAnchors(model) ? CONSTRAINED : 2, 0);
    });
    return !!(sprung[element] ?? restrained[element] ?? anchored[element]);
  };
}

/** On a bend, and with moderate rotations, no rigid motion is exact. The part would strain along the nearest, so there the anchors are constraints. */
function hasRigidAnchors({ bends, problem }: Model): boolean {
  return !!(bends ?? problem.largeDeflection);
}

/** For each element, those of some items that are at its nodes, with each node's number `i` in the element. */
type ByElement<Item> = ({ i: number; entry: Item }[] | undefined)[];

function byElement<Item extends { node: number }>({ nodes }: Model, items: Item[]): ByElement<Item> {
  const [atNodes, lists] = [new Map<number, Item[]>(), [] as ByElement<Item>];
  for (const item of items) atNodes.set(item.node, [...(atNodes.get(item.node) ?? []), item]);
  for (let k = 0; items.length > 0 && k < nodes.connectivity.length; k++)
    atNodes
      .get(nodes.connectivity[k])
      ?.forEach((entry) =>
        (lists[Math.floor(k / nodes.perElement)] ??= []).push({ i: k % nodes.perElement, entry }),
      );
  return lists;
}

/** All the factors of a model share these. A node with every component constrained is in no front. */
const knownRestraints = new WeakMap<Restraint[], ByElement<Restraint>>();

function restraintsByElement(model: Model): ByElement<Restraint> {
  const { restraints, axes } = model;
  if (!knownRestraints.has(restraints))
    knownRestraints.set(
      restraints,
      byElement(
        model,
        restraints.filter(({ constrained }) => !axes.every((axis) => constrained[axis])),
      ),
    );
  return knownRestraints.get(restraints)!;
}

/**
 * A part that rests on contacts alone has a singular stiffness. So its factor, but not the iteration, gets a spring at each
 * constrained mean. Together they are as stiff as the part is in bending, which is too soft to matter once the means are constrained.
 * A spring adds lever · leverᵀ between the fields at a node.
 */
function softSprings(
  { means, contactFaces, nodes, problem }: Model,
  { fields }: Layout,
): { node: number; lever: number[] }[] {
  if (means.length === 0) return [];
  const stiffnesses = sectionsOf(problem).flatMap(({ arms }) =>
    arms.map((plies) => abdMatrix(centred(plies))),
  );
  const root = Math.sqrt(
    (Math.min(...stiffnesses.flatMap((abd) => [abd[3][3], abd[4][4]])) *
      extentOf(nodes) ** (nodes.grid.dimension - 4)) /
      means.length,
  );
  return means.map(({ axis, contact, at, nodes: touched }) => {
    const away = (node: number): number => distance(at, [nodes.x[node], nodes.y[node]]);
    return {
      node: touched.reduce((a, b) => (away(b) < away(a) ? b : a)),
      lever: fields.map((field) =>
        field.axis === axis ? root * dot(contactFaces.get(contact)!, field.term.thickness) : 0,
      ),
    };
  });
}

/** The field along an axis that can carry a rigid translation: the constant, or a function that is nearly so. */
export function movingField({ space }: Model, layout: Layout, axis: number): number {
  const constant = layout.fields.findIndex((field) => field.axis === axis && field.term.constant);
  if (constant >= 0) return constant;
  return layout.fields.findIndex((field) => {
    if (field.axis !== axis) return false;
    const values = space.sample(field.term.thickness, false);
    return values.every((value) => Math.abs(value - values[0]) < 1e-3 * Math.abs(values[0]));
  });
}

/** K ← Rᵀ K R, where R turns the (x, y) unknowns of node i to lie along and across `slant`. */
function turnNode({ fields, axes }: Layout, matrix: Address, n: number, i: number, slant: Point): void {
  const at = (f: number, g: number, row: number, column: number): Address =>
    matrix + ((f * fields.length + g) * n + row) * n + column;
  for (let f = 0; f < fields.length; f++) {
    for (let g = 0; g < f; g++) {
      kernels.copyStrided(n, at(g, f, 0, i), n, at(f, g, i, 0), 1);
      kernels.copyStrided(n, at(g, f, i, 0), 1, at(f, g, 0, i), n);
    }
  }
  for (const rows of [true, false]) {
    for (let x = 0, y = axes[Y].first; x < axes[X].count; x++, y++) {
      for (let g = 0; g < fields.length; g++) {
        if (rows) kernels.turn(n, at(x, g, i, 0), at(y, g, i, 0), 1, ...slant);
        else kernels.turn(n, at(g, x, 0, i), at(g, y, 0, i), n, ...slant);
      }
    }
  }
}

/** The unknowns that a solve sets to zero, as rows node · fields + field. Rigid anchors are among them, and so are some `others`. */
function constraintsOf(
  model: Model,
  layout: Layout,
  others: number[],
): Pick<PlaneFactor, 'constrained' | 'slanted'> {
  const { length } = layout.fields;
  const rows = [...others];
  for (const { node, constrained } of model.restraints)
    for (let f = 0; f < length; f++) if (constrained[layout.fields[f].axis]) rows.push(node * length + f);
  for (const { node, axis } of hasRigidAnchors(model) ? model.anchors : []) {
    const field = movingField(model, layout, axis);
    if (field >= 0) rows.push(node * length + field);
  }
  return {
    constrained: { at: heap.storeIntegers(rows), count: rows.length },
    slanted: layout.axes[X].count > 0 ? model.restraints.filter(({ slant }) => slant) : [],
  };
}

/** Solves K x = b for some right-hand sides. For each, it reads each field's nodal values of b at `from` and writes those of x at `to`. */
export function solveFactor(
  model: Model,
  { layout, factor, constrained, slanted, nodes }: PlaneFactor,
  sides: { from: Address[]; to: Address[] }[],
): void {
  const { count } = nodes ?? model.nodes;
  const fields = layout.fields.length;
  const width = sides.length === 1 || factor.isSingle ? sides.length : sides.length + (sides.length % 2);
  const step = fields * width;

  heap.scoped(() => {
    const vector = width > sides.length ? heap.zeros(step * count) : heap.allocate(step * count);
    const turnAll = (sense: number): void => {
      for (const { node, slant } of slanted) {
        const [first, across] = [vector + node * step, layout.axes[Y].first * width];
        kernels.turn(layout.axes[X].count * width, first, first + across, 1, slant![0], sense * slant![1]);
      }
    };
    sides.forEach(({ from }, side) =>
      from.forEach((row, f) => kernels.copyStrided(count, row, 1, vector + f * width + side, step)),
    );
    turnAll(1);
    substitute(factor, vector, width);
    kernels.clearRows(constrained.count, constrained.at, vector, width);
    turnAll(-1);
    sides.forEach(({ to }, side) =>
      to.forEach((row, f) => kernels.copyStrided(count, vector + f * width + side, step, row, 1)),
    );
  });
}
