// CalculiX solves the curved bricks in global coordinates, so it shares none of the curved form.
import { describe, expect, it } from 'vitest';
import { inScratchFolder, obtainCalculix, runCalculix } from '../../bench/peers';
import { calculixInput } from '../../src/exchange/calculix';
import { evaluate, solve } from '../../src/index';
import { caseOf, MATERIALS } from '../loads/support';
import { plies } from '../solver/support';

describe.skipIf(!obtainCalculix())('CalculiX agrees to 1 % on', () => {
  function expectAgreement(description) {
    const problem = caseOf({
      materials: MATERIALS,
      layers: plies([30, -60], 2),
      supports: { left: 'clamped' },
      solver: { tolerance: 0.1 },
      ...description,
    });
    // A probe at a corner would have its stresses refined, which nothing here reads.
    const solution = solve({ ...problem, probes: [] });
    const theirs = inScratchFolder((folder) => runCalculix(folder, calculixInput(problem)));
    expect(theirs).toHaveLength(problem.probes.length);
    problem.probes.forEach((probe, k) => {
      const { ux, uy, uz } = evaluate(solution, probe);
      const gap = Math.hypot(...[ux, uy, uz].map((value, axis) => value - theirs[k][axis]));
      expect(gap / Math.hypot(ux, uy, uz), probe.name).toBeLessThan(0.01);
    });
  }

  it('a cured bracket under its weight and a force in the global axes', () =>
    expectAgreement({
      geometry: {
        shape: 'rectangle',
        width: 8,
        profile: [{ length: 6 }, { innerRadius: 2, angle: -100 }, { length: 6 }],
      },
      loads: [
        { temperature: -40 },
        { gravity: { x: '9000 g' } },
        { edge: 'right', force: { x: 20, y: 10, z: -20 }, axes: 'global' },
      ],
      probes: { a: { x: 'length', y: 0, z: 'top' }, b: { x: 'length', y: 8, z: 'bottom' } },
    }));

  it('a tube under pressure and a force across its end', () =>
    expectAgreement({
      geometry: { shape: 'tube', radius: 5, length: 12 },
      loads: [
        { face: 'bottom', pressure: 5 },
        { edge: 'right', force: { y: 300, z: 100 }, axes: 'global' },
      ],
      probes: { a: { x: 12, y: 0, z: 'top' }, b: { x: 12, y: 'width / 4', z: 'bottom' } },
    }));
});
