import { CaseError } from '../base/fault';
import { type Case, type Climate, isClimate, type Probe } from '../case/case';
import { loadingsOf } from '../case/loadings';
import { unitLabels } from '../case/units';
import type { Summary } from '../fields/solution';
import type { QuadMesh } from '../geometry/quadMesh';
import { cosineAndSine, XX, XY, XZ, YY, YZ, ZZ } from '../numerics/tensor';
import { zetaAt } from '../section/stiffness';
import { Bricks } from './bricks';
import { brickSupports } from './brickSupports';
import { Steps } from './calculixSteps';
import { comment, equation, row, rows } from './cards';

/** The case as a CalculiX input file of C3D20R bricks, with a step for each load case. `mesh` stands in for the mid-plane mesh that it would choose, and `summary` scales the loads of a buckling step. */
export function calculixInput(source: Case, options: { mesh?: QuadMesh; summary?: Summary } = {}): string {
  const { envelope: problem, combinations } = loadingsOf(source);
  const bricks = new Bricks(problem, options.mesh);
  const supports = brickSupports(problem, bricks);
  const climate = climateOf(problem);
  const steps = new Steps(bricks, supports, climate);
  const { length, force, stress } = unitLabels(problem.units);
  const cards = [
    comment(`Case: ${problem.title}`),
    comment(`Units: ${length}, ${force}, ${stress}. Run it with: ccx NAME (without .inp)`),
    '*NODE, NSET=NALL',
    Array.from(bricks.nodes(), ({ node, at }) => row(node, ...at)),
    bricks.slices.flatMap((_, slice) => sliceCards(problem, bricks, slice, climate)),
    stripTies(bricks),
    supports.cards,
    problem.probes.flatMap((probe, index) => probeSet(bricks, probe, index)),
    climate
      ? [
          comment(`The temperature is the change in ${climate}.`),
          '*INITIAL CONDITIONS, TYPE=TEMPERATURE',
          'NALL, 0',
        ]
      : [],
    combinations.flatMap((combination, k) =>
      steps.of(combination, k === 0, options.summary?.loadCases?.[combination.name!] ?? options.summary),
    ),
    '',
  ];
  return cards.flat().join('\n');
}

/** CalculiX has one field that makes a material expand. */
function climateOf({ loads }: Case): Climate | undefined {
  const [first, ...others] = loads.filter(isClimate);
  const other = others.find(({ kind }) => kind !== first.kind);
  if (!other) return first?.kind;
  throw new CaseError(
    'The CalculiX export takes temperature or moisture, but not both: CalculiX has one field for them.',
    other.path,
  );
}

/** The order of the rows and columns of CalculiX's stiffness. */
const CALCULIX_ORDER = [XX, YY, ZZ, XY, XZ, YZ];

/** The constants are in the ply's axes, so that CalculiX makes the rotation itself. */
function sliceCards({ plies, vibration }: Case, bricks: Bricks, slice: number, climate?: Climate): string[] {
  const { ply, bottom, top } = bricks.slices[slice];
  const { material, angle } = plies[ply];
  const zeta = zetaAt(plies[ply], (bottom + top) / 2);
  const stiffness = material.stiffness(zeta);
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
    ...(climate ? ['*EXPANSION, TYPE=ORTHO', row(...material.expansion![climate]!(zeta))] : []),
    ...(vibration ? ['*DENSITY', row(material.density!(zeta))] : []),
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
    [0, 1, 2].flatMap((axis) =>
      equation([
        [node, axis, 1],
        [bricks.node(column, level), axis, -1],
      ]),
    ),
  );
  return [
    comment(`The strip is ${bricks.width} wide, and its loads are those of that width.`),
    '*EQUATION',
    ...ties,
  ];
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
