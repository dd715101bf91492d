// Parts whose stack varies: two strips in a warm process, and a 16-ply plate with a pad-up, as a whole process.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { previewMesh } from '../src/adapt/planMesh';
import { parseCase } from '../src/case/parse';
import { calculixInput } from '../src/exchange/calculix';
import type { ProbeResult } from '../src/fields/solution';
import { baseMesh } from '../src/plane/baseMesh';
import { subdivide } from '../src/plane/grade';
import { frdRecords } from './calculix/frd';
import { canMeasure, medians, RATIO_ROUNDS, runCase, runInput } from './calculix/runs';
import { CARBON } from './materials';
import { faster, longer, memory, notRun, type Row } from './row';
import { warmStrip } from './warmStrip';

/** The targets of our own bars. */
const ACCURACY = { deflection: 0.005, stress: 0.02 };

const MATERIALS = {
  carbon: CARBON,
  aluminium: { E: 70e3, nu: 0.33 },
  resin: { E: 3800, nu: 0.36 },
};
const laminate = (layup: string, plyThickness: number, more = {}): object => ({
  material: 'carbon',
  layup,
  plyThickness,
  ...more,
});
const textOf = (settings: object): string =>
  JSON.stringify({ units: 'mm', materials: MATERIALS, ...settings });
const PULLED = { left: 'clamped', right: { ux: 0.1, uy: 0, uz: 0 } };

const LAP_JOINT = {
  geometry: { shape: 'strip', length: 100 },
  zones: { lower: { x: [0, 62.5] }, upper: { x: [37.5, 100] }, bond: { x: [37.5, 62.5] } },
  layers: [
    { material: 'aluminium', thickness: 1.6, within: 'lower' },
    { material: 'resin', thickness: 0.2, within: 'bond' },
    { material: 'aluminium', thickness: 1.6, within: 'upper' },
  ],
  supports: PULLED,
  probes: { end: { x: 38, z: 0 } },
};

const PLY_DROP = {
  geometry: { shape: 'strip', length: 60 },
  zones: { thick: { x: [0, 25] } },
  layers: [
    laminate('[0/90/0]', 0.2),
    laminate('[0/0]', 0.2, { within: 'thick', ramp: 4, rampMaterial: 'resin' }),
    laminate('[0/90/0]', 0.2),
  ],
  supports: PULLED,
  probes: { ramp: { x: 27, z: 'top' } },
};

function plate(hasPad: boolean): object {
  const pad = laminate('[45/-45]s', 0.125, { within: 'pad', ramp: 10 });
  return {
    geometry: { shape: 'rectangle', length: 200, width: 140, holes: [{ x: 100, y: 70, radius: 10 }] },
    ...(hasPad && { zones: { pad: { x: 100, y: 70, radius: 25 } } }),
    layers: [laminate('[45/0/-45/90]2', 0.125), ...(hasPad ? [pad] : []), laminate('[90/-45/0/45]2', 0.125)],
    supports: PULLED,
    probes: { rim: { x: 100, y: 80, z: 'bottom' }, ramp: { x: 130, y: 70, z: 'top' } },
  };
}

export async function zones(): Promise<Row[]> {
  if (!canMeasure()) return notRun('Zones');
  const [ours, plain] = medians(
    [true, false].map((hasPad) => () => runCase(textOf(plate(hasPad)))),
    RATIO_ROUNDS,
  );
  const { input, isAccurate } = cheapestBricks(ours.summary.probes.rim);
  const [again, theirs] = medians<{ seconds: number }>(
    [() => runCase(textOf(plate(true))), () => runInput(input, () => ({}))],
    RATIO_ROUNDS,
  );
  return [
    warmStrip('A lap joint as a strip, warm', textOf(LAP_JOINT)),
    warmStrip('A ply drop as a strip, warm', textOf(PLY_DROP)),
    longer('The pad-up, against the plate without it', ours, plain, 3),
    faster(
      `The pad-up, against CalculiX${isAccurate ? '' : ' on a mesh that is still too coarse'}`,
      again,
      theirs,
      5,
    ),
    memory('Its memory', ours.megabytes, 500),
  ];
}

/** The coarsest of some meshes that is accurate at the rim of the hole, with a brick to a ply, or else the last. */
function cheapestBricks({ uz, sxx }: ProbeResult): { input: string; isAccurate: boolean } {
  let last = { input: '', isAccurate: false };
  const problem = parseCase(textOf({ ...plate(true), mesh: { thicknessElements: 1 } })).case!;
  for (const mesh of [baseMesh(problem), previewMesh(problem), subdivide(baseMesh(problem))]) {
    const input = calculixInput(problem, { mesh });
    const node = Number(/NSET=PROBE1\n(\d+)/.exec(input)![1]);
    const run = runInput(input, (folder, [probe]) => ({
      uz: probe[2],
      sxx: new Map(frdRecords(readFileSync(join(folder, 'job.frd'), 'utf8'), ' -4  STRESS')).get(node)![0],
    }));
    const isAccurate =
      Math.abs(run.uz / uz - 1) <= ACCURACY.deflection && Math.abs(run.sxx / sxx - 1) <= ACCURACY.stress;
    last = { input, isAccurate };
    if (isAccurate) break;
  }
  return last;
}
