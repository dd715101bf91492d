import { describe, expect, it } from 'vitest';
import { calculixSpectra, inScratchFolder, obtainCalculix, runCalculix } from '../../bench/peers';
import { calculixInput } from '../../src/exchange/calculix';
import { spectrumOf } from '../../src/fields/spectra';
import { rectangleMesh } from '../../src/plane/tensorMesh';
import { caseOf, expectNear, plate, run, steel, strip } from '../loads/support';
import { plies } from '../solver/support';

const graded = (length) =>
  [0, 0.01, 0.05, 0.15, 0.3, 0.43, 0.57, 0.7, 0.85, 0.95, 0.99, 1].map((part) => part * length);
const mesh = rectangleMesh(graded(60), graded(40));
const layers = plies([30, -60], 2);

describe.skipIf(!obtainCalculix())('CalculiX agrees to 1 %', () => {
  function expectAgreement(description, mesh, rigid = 0) {
    const summary = run({ ...description, solver: { tolerance: 0.03 } });
    const theirs = inScratchFolder((folder) => {
      runCalculix(
        folder,
        calculixInput(caseOf({ ...description, mesh: { thicknessElements: 2 } }), { mesh, summary }),
      );
      return calculixSpectra(folder);
    });
    const kind = description.buckling ? 'buckling' : 'vibration';
    expect(theirs[kind]).toHaveLength(description[kind].count + rigid);
    spectrumOf(summary, kind).forEach(({ value }, rank) =>
      expectNear(value, theirs[kind][rank + rigid], 0.01),
    );
  }

  it('on the frequencies of a free plate', () =>
    expectAgreement(plate(60, 40, layers, { vibration: { count: 4 } }), mesh, 6));

  it('on buckling factors far below 1, with a free edge', () => {
    const supports = { left: 'clamped', right: { ux: -30, uy: 0, uz: 0 }, front: 'simple-soft' };
    expectAgreement(plate(60, 40, layers, { supports, buckling: { count: 2 } }), mesh);
  });

  it('on buckling factors far above 1', () => {
    const loadCases = { pushed: [{ edge: 'right', force: { x: -0.01 } }] };
    expectAgreement(
      strip(100, steel(1), { supports: { left: 'clamped' }, loadCases, buckling: { count: 2 } }),
    );
  });

  it('on frequencies under a load', () => {
    const loads = [{ edge: 'right', force: { x: -3 } }];
    expectAgreement(
      strip(100, steel(1), {
        supports: { left: 'clamped' },
        loads,
        vibration: { count: 3, prestress: true },
      }),
    );
  });
});

it('the export says that CalculiX cannot buckle a hot part', () => {
  const hot = strip(100, steel(1), {
    supports: { all: 'clamped' },
    loads: [{ temperature: 10 }],
    buckling: { count: 1 },
  });
  expect(() => calculixInput(caseOf(hot))).toThrow(/no temperature in a \*BUCKLE step/);
});
