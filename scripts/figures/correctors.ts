import { errorChart, ErrorCurve, runExample, scientific, type Settings, spanOf, type Topic } from './data';

const COUNTS = [
  { setting: 0, label: 'no corrector' },
  { setting: 1, label: 'one corrector' },
  { setting: 'auto', label: 'counted correctors' },
];

export function correctors(set?: Settings): Topic {
  const rows = runExample('correctors', set);
  const layers = [...new Set(rows.map((row) => String(row.set['layers.0'])))];
  const curve = (layer: string, count: number | string): ErrorCurve =>
    new ErrorCurve(rows, { 'layers.0': layer, 'solver.correctors': count }, 'strainEnergy');
  const [none, one, counted] = COUNTS.map(({ setting }) =>
    layers.map((layer) => curve(layer, setting).size(1e4)),
  );
  const slopes = layers.map((layer) => curve(layer, 'auto').slope(1000, 1e4));
  const listed = (values: number[]): string => values.map(scientific).join(', ');
  return {
    name: 'correctors',
    title: 'Beyond the paper: correctors in laminated plates',
    claims: [
      {
        expected: 'With no corrector, every stack misses its thin limit.',
        found: `The energy missing at L/t = 10⁴ is ${listed(none)}, for the three stacks of the figure.`,
        holds: none.every((error) => error > 0.01),
      },
      {
        expected: 'One corrector, the published form, nearly serves a symmetric stack, but not [0/30/-60].',
        found: `It misses ${listed(one)}.`,
        holds: one[0] < 1e-4 && one[1] < 1e-4 && one[2] > 0.01,
      },
      {
        expected: 'The counted correctors reach the limit for any stack.',
        found: `They miss ${listed(counted)}, and are still falling with slope ${spanOf(slopes, (slope) => slope.toFixed(1))}.`,
        holds:
          counted.every((error, k) => error < 1e-5 && error < one[k] / 10) &&
          slopes.every((slope) => slope < -1),
      },
    ],
    notes:
      'The paper ran strips only, so these expectations come from the [theory of the block](method.md). The plates are square, clamped and of carbon plies. The reference is `direct` on the same coarse mesh, so the error is that of the separation alone.',
    charts: layers.map((layer) =>
      errorChart(
        `Strain energy, ${/"(.*)"/.exec(layer)![1]}`,
        COUNTS.map(({ setting, label }) => curve(layer, setting).line(label, setting === 'auto')),
      ),
    ),
  };
}
