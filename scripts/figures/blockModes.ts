import { parseCase } from '../../src/case/parse';
import { interpolate, levelAt } from '../../src/fields/sample';
import type { ModeFactor } from '../../src/fields/solution';
import { solve } from '../../src/solve/solve';
import type { Line } from './chart';
import { exampleText, percent, type Topic } from './data';

const peak = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
const normalised = (values: ArrayLike<number>, by = peak(values)): number[] =>
  Array.from(values, (value) => value / by);
const distance = (a: number[], b: number[]): number =>
  Math.max(...a.map((value, k) => Math.abs(value - b[k])));

export function blockModes(): Topic {
  const problem = parseCase(exampleText('block-modes')).case!;
  const { modes, fields, history } = solve(problem);
  const factor = (mode: number, component: string): ModeFactor =>
    modes[mode].factors.find((one) => one.component === component)!;
  const [bending, deflection, corrector] = [factor(0, 'ux'), factor(0, 'uz'), factor(1, 'uz')];
  const x = Array.from(fields.plane.x);
  const z = Array.from({ length: 41 }, (_, k) => k / 40 - 0.5);
  const sampled = ({ profile }: ModeFactor): number[] =>
    z
      .map((height) => levelAt(fields, height * problem.thickness))
      .map(({ segment, weights }) => interpolate(profile, segment, weights));

  const r = normalised(sampled(bending), bending.profile.at(-1));
  // A constant in s can be traded with v_z, so s is measured from its value on the mid-plane.
  const rise = sampled(corrector).map((value, _, all) => value - all[z.indexOf(0)]);
  const s = normalised(rise, rise.at(-1));
  const [vx, slope] = [bending.plane, bending.kirchhoffSlope!].map((values) =>
    normalised(values, Math.abs(peak(bending.plane))),
  );
  const wz = normalised(corrector.plane);
  const gaps = {
    r: distance(
      r,
      z.map((height) => 2 * height),
    ),
    s: distance(
      s,
      z.map((height) => 4 * height ** 2),
    ),
    vx: distance(vx, slope),
  };
  const fromEdge = Math.min(x[wz.indexOf(1)], 1 - x[wz.indexOf(1)]) / problem.thickness;
  const iterations = history.loops[0].changes.length;

  const line = (label: string, along: number[], values: number[], dashed = false): Line => ({
    label,
    dashed,
    points: along.map((at, k) => ({ x: at, y: values[k] })),
  });
  const axes = (label: string): { x: { label: string }; y: { label: string } } => ({
    x: { label },
    y: { label: 'scaled to a peak of 1' },
  });
  return {
    name: 'block-modes',
    title: 'The two block modes, CC-UP at L/t = 20',
    claims: [
      {
        expected: 'r(z) is linear and s(z) quadratic.',
        found: `They are within ${percent(gaps.r)} and ${percent(gaps.s)} of a line and a parabola.`,
        holds: gaps.r < 0.02 && gaps.s < 0.02,
      },
      {
        expected: 'v_x ≈ −∂x v_z.',
        found: `They differ by at most ${percent(gaps.vx)} of the peak; the difference is the shear strain.`,
        holds: gaps.vx < 0.1,
      },
      {
        expected: 'w_z carries the boundary layer.',
        found: `It rises from 0 at the clamp to its peak within ${fromEdge.toFixed(2)} t.`,
        holds: Math.abs(wz[0]) < 1e-9 && fromEdge < 1,
      },
      {
        expected: 'The fixed point takes 2 or 3 iterations.',
        found: `It takes ${iterations}.`,
        holds: iterations <= 3,
      },
    ],
    charts: [
      { title: 'Through the thickness', ...axes('z / t'), lines: [line('r', z, r), line('s − s(0)', z, s)] },
      {
        title: 'First mode',
        ...axes('x / L'),
        lines: [
          line('v_z', x, normalised(deflection.plane)),
          line('v_x', x, vx),
          line('−∂x v_z', x, slope, true),
        ],
      },
      { title: 'Corrector', ...axes('x / L'), lines: [line('w_z', x, wz)] },
    ],
  };
}
