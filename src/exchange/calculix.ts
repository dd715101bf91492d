import type { Case, Probe } from '../case/case';
import { unitLabels } from '../case/units';
import type { QuadMesh } from '../geometry/quadMesh';
import { cosineAndSine, XX, XY, XZ, YY, YZ, ZZ } from '../numerics/tensor';
import { anchors, openMotions } from '../pgd/model/rigidMotions';
import { restrain } from '../plane/restraints';
import { nodalForces } from './brickLoads';
import { Bricks } from './bricks';

/** The case as a CalculiX input file of C3D20R bricks. `mesh` stands in for the mid-plane mesh that it would choose. */
export function calculixInput(problem: Case, options: { mesh?: QuadMesh } = {}): string {
  const bricks = new Bricks(problem, options.mesh);
  const { length, force, stress } = unitLabels(problem.units);
  const cards = [
    comment(`Case: ${problem.title}`),
    comment(`Units: ${length}, ${force}, ${stress}. Run it with: ccx NAME (without .inp)`),
    '*NODE, NSET=NALL',
    Array.from(bricks.nodes(), ({ node, at }) => row(node, ...at)),
    bricks.slices.flatMap((_, slice) => sliceCards(problem, bricks, slice)),
    stripTies(bricks),
    supportCards(problem, bricks),
    problem.probes.flatMap((probe, index) => probeSet(bricks, probe, index)),
    '*STEP',
    '*STATIC',
    loadCards(problem, bricks),
    problem.probes.flatMap((_, index) => [`*NODE PRINT, NSET=PROBE${index + 1}`, 'U']),
    ['*NODE FILE', 'U', '*EL FILE', 'S', '*END STEP', ''],
  ];
  return cards.flat().join('\n');
}

/** CalculiX reads at most 20 characters of a number. */
function row(...values: number[]): string {
  const written = (value: number): string => {
    const plain = String(Number(value.toPrecision(13)));
    return plain.length <= 20 ? plain : value.toExponential(12);
  };
  return values.map(written).join(', ');
}

/** One short line of ASCII, whatever the case's text holds. */
function comment(text: string): string {
  return `** ${text.replace(/[^ -~]/gu, '?').slice(0, 120)}`;
}

function rows(values: number[], perLine: number): string[] {
  return Array.from({ length: Math.ceil(values.length / perLine) }, (_, k) =>
    row(...values.slice(k * perLine, (k + 1) * perLine)),
  );
}

/** The order of the rows and columns of CalculiX's stiffness. */
const CALCULIX_ORDER = [XX, YY, ZZ, XY, XZ, YZ];

/** The constants are in the ply's axes, so that CalculiX makes the rotation itself. */
function sliceCards({ plies }: Case, bricks: Bricks, slice: number): string[] {
  const { ply, bottom, top } = bricks.slices[slice];
  const { material, angle, zeta, ...faces } = plies[ply];
  const middle = ((bottom + top) / 2 - faces.bottom) / (faces.top - faces.bottom);
  const stiffness = material.stiffness(zeta[0] + middle * (zeta[1] - zeta[0]));
  const upperTriangle = CALCULIX_ORDER.flatMap((column, k) =>
    CALCULIX_ORDER.slice(0, k + 1).map((i) => stiffness[6 * i + column]),
  );
  const [c, s] = cosineAndSine(angle);
  const name = `LAYER${slice + 1}`;
  const cells = bricks.plane.grid.elements;
  const elements = Array.from({ length: cells }, (_, cell) =>
    rows([1 + cell + slice * cells, ...bricks.brick(cell, slice)], 11).join(',\n'),
  );
  return [
    comment(`Ply ${ply + 1} at ${angle} degrees: ${material.name}`),
    `*ELEMENT, TYPE=C3D20R, ELSET=${name}`,
    ...elements,
    `*MATERIAL, NAME=${name}`,
    '*ELASTIC, TYPE=ANISO',
    ...rows(
      upperTriangle.map((value) => Number(value.toPrecision(9))),
      8,
    ),
    `*ORIENTATION, NAME=${name}`,
    row(c, s, 0, -s, c, 0),
    `*SOLID SECTION, ELSET=${name}, MATERIAL=${name}, ORIENTATION=${name}`,
  ];
}

/** Nothing varies across a strip, so its second and third rows of nodes move with the first. */
function stripTies(bricks: Bricks): string[] {
  if (!bricks.isStrip) return [];
  const followers = [...bricks.nodes()].filter((node) => node.row > 0);
  const ties = followers.flatMap(({ node, column, level }) =>
    [1, 2, 3].flatMap((axis) => ['2', row(node, axis, 1, bricks.node(column, level), axis, -1)]),
  );
  return [
    comment(`The strip is ${bricks.width} wide, and its loads are those of that width.`),
    '*EQUATION',
    ...ties,
  ];
}

function supportCards({ supports }: Case, bricks: Bricks): string[] {
  const restraints = restrain(bricks.plane, supports).list;
  const [fixed, slanted]: string[][] = [[], []];
  for (const { node: column, constrained, slant, value } of restraints) {
    for (const level of bricks.heights.keys()) {
      if (!bricks.has(column, level)) continue;
      const node = bricks.node(column, level);
      for (const axis of slant ? [2] : [0, 1, 2])
        if (constrained[axis]) fixed.push(row(node, axis + 1, axis + 1, value[axis]));
      if (!slant) continue;
      // CalculiX eliminates the first term, which should be the larger.
      const axes = Math.abs(slant[0]) > Math.abs(slant[1]) ? [0, 1] : [1, 0];
      slanted.push('2', row(...axes.flatMap((axis) => [node, axis + 1, slant[axis]])));
    }
  }
  const motions = openMotions(bricks.plane, restraints, [0, 1, 2]).map((motion) => ({
    ...motion,
    middle: motion.middle.map((values) => values.map((value, column) => (bricks.has(column, 0) ? value : 0))),
  }));
  const midLevel = 2 * Math.floor(bricks.slices.length / 2);
  const pins = anchors(motions, restraints).map(({ node, axis }) =>
    row(bricks.node(node, midLevel), axis + 1, axis + 1, 0),
  );
  const pinNote = comment('These stop the rigid motions that the supports leave open, and carry no force.');
  return [
    ...card(['*BOUNDARY'], fixed),
    ...card(['*EQUATION'], slanted),
    ...card([pinNote, '*BOUNDARY'], pins),
  ];
}

function card(header: string[], lines: string[]): string[] {
  return lines.length > 0 ? [...header, ...lines] : [];
}

function probeSet(bricks: Bricks, { name, x, y, z }: Probe, index: number): string[] {
  let nearest = { node: 0, at: [0, 0, 0], gap: Infinity };
  for (const { node, at } of bricks.nodes()) {
    const gap = Math.hypot(at[0] - x, at[1] - y, at[2] - z);
    if (gap < nearest.gap) nearest = { node, at, gap };
  }
  const place = nearest.at.map((value) => Number(value.toPrecision(7))).join(', ');
  return [
    comment(`The node at (${place}) is the nearest to the probe ${name}`),
    `*NSET, NSET=PROBE${index + 1}`,
    row(nearest.node),
  ];
}

function loadCards(problem: Case, bricks: Bricks): string[] {
  const forces = nodalForces(problem, bricks);
  const lines: string[] = [];
  for (const { node, column, level, row: across } of bricks.nodes()) {
    forces.forEach((along, axis) => {
      if (across === 0 && along[level][column] !== 0) lines.push(row(node, axis + 1, along[level][column]));
    });
  }
  return card([comment('The loads, as consistent nodal forces.'), '*CLOAD'], lines);
}
