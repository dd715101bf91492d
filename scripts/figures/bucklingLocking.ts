import { errorChart, ErrorCurve, percent, runExample, scientific, type Settings, type Topic } from './data';

const METHODS = { greedy: 'one standard mode', block: 'the block', auto: 'auto' };

export function bucklingLocking(set?: Settings): Topic {
  const rows = runExample('buckling-locking', set);
  const curves = Object.keys(METHODS).map(
    (method) => new ErrorCurve(rows, { 'solver.method': method }, 'buckling'),
  );
  const [greedy, ...blocks] = curves;
  const thin = blocks.map((curve) => curve.size(1e4));
  return {
    name: 'buckling-locking',
    title: 'Beyond the paper: buckling in the thin limit',
    claims: [
      {
        expected: 'One standard mode buckles too late, however thin the plate.',
        found: `Its factor is ${percent(greedy.at(1000))} too high at L/t = 1000, and ${percent(greedy.at(1e4))} at 10⁴.`,
        holds: greedy.at(1e4) > 0.01 && Math.abs(greedy.slope(1000, 1e4)) < 0.1,
      },
      {
        expected: 'The block, and `auto`, reach the thin limit.',
        found: `At L/t = 10⁴ they are within ${thin.map(scientific).join(' and ')} of it.`,
        holds: thin.every((error) => error < 1e-3),
      },
    ],
    notes:
      'A clamped square plate is compressed one way. The reference is plate theory, which a thick plate rightly falls below. With simple supports one mode does not lock, since each of its strains has the shape of the deflection.',
    charts: [
      errorChart(
        'Lowest buckling factor, against plate theory',
        Object.values(METHODS).map((label, k) => curves[k].line(label, label === 'auto')),
      ),
    ],
  };
}
