import { table } from '../formatted';
import {
  bothMeasures,
  errorChart,
  ErrorCurve,
  FOUR_CASES,
  percent,
  runExample,
  scientific,
  spanOf,
  type Topic,
} from './data';

/** The centre deflection over Kirchhoff-Love's, with linear elements, from Ruel, Legoll, Lebée and Chamoin. */
const LOCKING_TABLE = {
  full: [1.1529, 1.0158, 0.8807, 0.5391, 0.0681, 0.0116, 0.0007, 0.0001],
  selective: [1.1543, 1.0243, 1.0009, 0.9996, 0.9994, 0.9994, 0.9994, 0.9994],
};
/** The paper interpolates the load at the nodes, which moves a ratio by 0.0002, and rounds to 0.0001. */
const LOCKING_AGREEMENT = 0.00035;

const RULES = ['full', 'selective'] as const;
const CASE_NAMES = Object.keys(FOUR_CASES);
const twoDecimals = (value: number): string => value.toFixed(2);
const hasSlope = (slope: number, expected: number): boolean => Math.abs(slope - expected) < 0.1;

export function locking(): Topic {
  const rows = runExample('locking');
  const curve = (order: number, rule: string, measure?: 'deflection' | 'strainEnergy'): ErrorCurve =>
    new ErrorCurve(rows, { 'mesh.order': order, 'mesh.integration': rule }, measure);
  const ratios = (rule: string): number[] => curve(1, rule).points.map(({ y }) => 1 + y);
  const gap = Math.max(
    ...RULES.flatMap((rule) => ratios(rule).map((ratio, k) => Math.abs(ratio - LOCKING_TABLE[rule][k]))),
  );
  const [full, selective] = RULES.map((rule) => curve(2, rule));
  const tableRows = RULES.flatMap((rule) => [
    [`${rule}, published`, ...LOCKING_TABLE[rule].map((ratio) => ratio.toFixed(4))],
    [`${rule}, ours`, ...ratios(rule).map((ratio) => ratio.toFixed(4))],
  ]);
  return {
    name: 'locking',
    title: 'Shear locking',
    claims: [
      {
        expected:
          'Linear elements lock under full integration and not under selective, as in the table below.',
        found: `The largest difference from the table is ${gap.toFixed(4)}. We integrate the load, where the paper interpolates it at the nodes.`,
        holds: gap < LOCKING_AGREEMENT,
      },
      {
        expected: 'Quadratic elements with full integration degrade beyond L/t ≈ 100.',
        found: `Full and selective give ${scientific(full.at(100))} and ${scientific(selective.at(100))} at L/t = 100, but ${scientific(full.at(1e4))} and ${scientific(selective.at(1e4))} at 10⁴.`,
        holds:
          Math.abs(full.at(100) / selective.at(100) - 1) < 0.25 && full.size(1e4) > 100 * selective.size(1e4),
      },
    ],
    notes: `Centre deflection over Kirchhoff-Love's, with linear elements:\n\n${table(['L/t', ...full.points.map(({ x }) => String(x))], tableRows)}`,
    charts: bothMeasures((measure) =>
      [1, 2].flatMap((order) =>
        RULES.map((rule) =>
          curve(order, rule, measure).line(
            `${order === 1 ? 'linear' : 'quadratic'}, ${rule}`,
            rule === 'full',
          ),
        ),
      ),
    ),
  };
}

export function oneMode(): Topic {
  const rows = runExample('one-mode');
  const curve = (poisson: number, name: string): ErrorCurve =>
    new ErrorCurve(rows, { poisson, ...FOUR_CASES[name] });
  const slopes = (poisson: number): number[] =>
    CASE_NAMES.map((name) => curve(poisson, name).slope(300, 1000));
  const [converging, ...stalled] = slopes(0.3);
  const clamped = curve(0.3, 'CC-UP').at(1e4);
  return {
    name: 'one-mode',
    title: 'One mode against Kirchhoff-Love',
    claims: [
      {
        expected: 'With ν = 0.3, only SS-SP converges.',
        found: `From L/t = 300 to 1000 its error has slope ${twoDecimals(converging)}; the other three have ${spanOf(stalled, twoDecimals)}.`,
        holds: hasSlope(converging, -2) && stalled.every((slope) => hasSlope(slope, 0)),
      },
      {
        expected: 'A clamped strip comes out 13.4 % too stiff, however thin.',
        found: `The deflection of CC-UP is ${percent(-clamped)} short at L/t = 10⁴.`,
        holds: Math.abs(clamped + 0.134) < 0.0005,
      },
      {
        expected: 'With ν = 0, all four converge.',
        found: `The four slopes are ${spanOf(slopes(0), twoDecimals)}.`,
        holds: slopes(0).every((slope) => hasSlope(slope, -2)),
      },
    ],
    charts: [0.3, 0].map((poisson) =>
      errorChart(
        `Centre deflection, ν = ${poisson}`,
        CASE_NAMES.map((name) => curve(poisson, name).line(name, name.endsWith('UP'))),
      ),
    ),
  };
}

export function greedyModes(): Topic {
  const rows = runExample('greedy-modes');
  const [names, counts] = [CASE_NAMES.slice(1), [1, 2, 3, 4, 5]];
  const curve = (name: string, modes: number): ErrorCurve =>
    new ErrorCurve(rows, { ...FOUR_CASES[name], 'solver.modes': modes });
  const slopes = names.flatMap((name) => counts.map((modes) => curve(name, modes).slope(3000, 6000)));
  const departs = names.filter((name) =>
    counts.some((modes) => Math.abs(curve(name, modes).slope(6000, 1e4)) > 0.2),
  );
  const plateau = curve('SS-UP', 1).size(6000);
  return {
    name: 'greedy-modes',
    title: 'One to five greedy modes',
    claims: [
      {
        expected: 'In SS-UP, CC-SP and CC-UP, the error of each number of modes levels off.',
        found: `From L/t = 3000 to 6000 the fifteen slopes are ${spanOf(slopes, twoDecimals)}, where a converging error has -2.${departs.length > 0 ? ` At 10⁴, ${departs.join(' and ')} leaves its plateaus: the second mode's fixed point slows below η near a saddle, and stops there.` : ''}`,
        partly: departs.length > 0,
        holds: slopes.every((slope) => Math.abs(slope) < 0.2),
      },
      {
        expected: 'SS-UP is under 0.001 with one mode.',
        found: `It levels off at ${scientific(plateau)}.`,
        holds: plateau < 0.001,
      },
    ],
    charts: names.map((name) =>
      errorChart(
        `Centre deflection, ${name}`,
        counts.map((modes) =>
          curve(name, modes).line(`${modes} mode${modes > 1 ? 's' : ''}`, modes % 2 === 0),
        ),
      ),
    ),
  };
}

export function block(): Topic {
  const rows = runExample('block');
  const curves = (measure?: 'deflection' | 'strainEnergy'): ErrorCurve[] =>
    CASE_NAMES.map((name) => new ErrorCurve(rows, FOUR_CASES[name], measure));
  const all = [...curves(), ...curves('strainEnergy')];
  const clamped = [...curves().slice(2), ...curves('strainEnergy').slice(2)];
  const worst = Math.max(...all.map((curve) => curve.size(1e4)));
  const crossings = clamped.map((curve) => curve.signChange());
  const simpleSlopes = curves()
    .slice(0, 2)
    .map((curve) => curve.slope(300, 1000));
  const clampedSlopes = clamped.map((curve) => curve.slope(2000, 1e4));
  return {
    name: 'block',
    title: 'The block against Kirchhoff-Love',
    claims: [
      {
        expected: 'All four cases converge.',
        found: `At L/t = 10⁴ no error exceeds ${scientific(worst)}. The simply supported cases fall with slope ${spanOf(simpleSlopes, twoDecimals)}.`,
        holds: worst < 1e-4 && simpleSlopes.every((slope) => hasSlope(slope, -2)),
      },
      {
        expected: 'The clamped errors change sign near L/t = 100, and then fall more slowly.',
        found: `They change sign at L/t = ${spanOf(crossings, (value) => value.toFixed(0))}, and then fall with slope ${spanOf(clampedSlopes, twoDecimals)}.`,
        holds:
          crossings.every((at) => at > 70 && at < 140) && clampedSlopes.every((slope) => hasSlope(slope, -1)),
      },
    ],
    charts: bothMeasures((measure) =>
      curves(measure).map((curve, k) => curve.line(CASE_NAMES[k], k % 2 === 1)),
    ),
  };
}
