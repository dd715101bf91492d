// Our sparse Cholesky against CHOLMOD's, on the same matrices: the 16-ply plate with seven fields on quadratic elements.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { planMeshes } from '../src/adapt/planMesh';
import { gradedPlan } from '../src/adapt/plan';
import { substitute } from '../src/linalg/cholesky';
import { keepToOneThread } from '../src/linalg/halves';
import { heap, HEAP_CAPACITY } from '../src/linalg/heap';
import { ELASTICITY } from '../src/pgd/form/elasticity';
import { blockOf, termsOfBlock } from '../src/pgd/methods/block';
import { discretise } from '../src/pgd/model/discretisation';
import { buildModel, type Model } from '../src/pgd/model/model';
import { layOut, type Term } from '../src/pgd/model/terms';
import { factorPlane, supportedMatrices } from '../src/pgd/solve/planeFactor';
import { plateCase } from './calculix/plate';
import { obtain } from '../scripts/debian';
import { inScratchFolder, ONE_THREAD } from './peers';
import { longer, notRun, type Row } from './row';
import { leastSeconds } from './timing';

const WITH_HOLE = { shape: 'rectangle', length: 150, width: 100, holes: [{ x: 60, y: 45, radius: 20 }] };
const QUADRATIC = { order: 2, boundaryLayer: false };
const MESHES: [string, object][] = [
  ['structured', { mesh: { ...QUADRATIC, elements: 50 } }],
  ['structured', { mesh: { ...QUADRATIC, elements: 134 } }],
  ['with a hole', { geometry: WITH_HOLE, probes: {}, mesh: { ...QUADRATIC, size: 2.6 } }],
  ['with a hole', { geometry: WITH_HOLE, probes: {}, mesh: { ...QUADRATIC, size: 0.92 } }],
];

export async function againstCholmod(): Promise<Row[]> {
  const packages = ['libsuitesparse-dev', 'libopenblas0-pthread', 'gcc'];
  if (!obtain(packages, ['dpkg', '--status', ...packages])) return notRun('Against CHOLMOD');
  keepToOneThread();
  return inScratchFolder((folder) => {
    const program = join(folder, 'cholmod');
    spawnSync('gcc', ['-O2', 'bench/cholmod.c', '-o', program, '-lcholmod'], { stdio: 'inherit' });
    return MESHES.map(([name, settings]) =>
      heap.scoped(() => compareOn(name, settings, program, join(folder, 'matrix'))),
    );
  });
}

function compareOn(name: string, settings: object, program: string, file: string): Row {
  const problem = plateCase(settings);
  const model = buildModel(
    problem,
    discretise(problem, planMeshes(problem, gradedPlan(problem), false)),
    ELASTICITY,
    HEAP_CAPACITY,
  );
  const terms = termsOfBlock(
    blockOf(model, { correctors: 2, bending: true, stretching: true, shear: 'plane' }),
  );
  const constrained = new Uint8Array(model.nodes.count);
  for (const { node } of model.restraints) constrained[node] = 1;
  const unknowns = heap.scoped(() => writeMatrix(model, terms, constrained, file));

  // Without OPENBLAS_CORETYPE, OpenBLAS picks its best kernels for the processor.
  const env = { ...ONE_THREAD, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const [, theirs, , theirSum] = spawnSync(program, [file], { env, encoding: 'utf8' })
    .stdout.split(' ')
    .map(Number);
  const ours = leastSeconds(3, () => heap.scoped(() => factorPlane(model, terms)));

  const { factor } = factorPlane(model, terms);
  const vector = heap.store(
    Float64Array.from(
      { length: factor.fields * constrained.length },
      (_, k) => 1 - constrained[Math.floor(k / factor.fields)],
    ),
  );
  substitute(factor, vector);
  const agrees =
    Math.abs(
      heap.copy(vector, factor.fields * constrained.length).reduce((sum, value) => sum + value) / theirSum -
        1,
    ) < 1e-6;
  if (!agrees) throw new Error(`The two solutions differ on the mesh that is ${name}.`);
  return longer(
    `${unknowns.toLocaleString('en')} unknowns, ${name}`,
    { seconds: ours },
    { seconds: theirs },
    1.5,
  );
}

/** In the format that cholmod.c reads. Returns the number of unknowns. */
function writeMatrix(model: Model, terms: Term[], constrained: Uint8Array, file: string): number {
  const { connectivity, perElement: n, grid } = model.nodes;
  const layout = layOut(model.form, terms);
  const fields = layout.fields.length;
  let free = 0;
  const place = Int32Array.from(constrained, (isConstrained) => (isConstrained ? -1 : free++));
  const matrixOf = supportedMatrices(model, layout);
  const descriptor = openSync(file, 'w');
  writeSync(descriptor, Float64Array.of(free * fields, grid.elements, n * fields));
  for (let element = 0; element < grid.elements; element++) {
    const matrix = matrixOf(element, 0);
    const record = Array.from({ length: n * fields }, (_, k) => {
      const node = place[connectivity[element * n + (k % n)]];
      return node < 0 ? -1 : node * fields + Math.floor(k / n);
    });
    for (let row = 0; row < n * fields; row++) {
      for (let column = row; column < n * fields; column++) {
        const block = Math.floor(row / n) * fields + Math.floor(column / n);
        record.push(heap.words[matrix + (block * n + (row % n)) * n + (column % n)]);
      }
    }
    writeSync(descriptor, Float64Array.from(record));
  }
  closeSync(descriptor);
  return free * fields;
}
