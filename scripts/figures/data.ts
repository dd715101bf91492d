import { readFileSync } from 'node:fs';
import type { Setting } from '../../src/case/case';
import { parseCase } from '../../src/case/parse';
import { studyPoints } from '../../src/study/points';
import { createPointSolver } from '../../src/study/solvePoint';
import type { StudyRow } from '../../src/study/table';
import type { Chart, Line } from './chart';

/** A statement, what we find, and whether the two agree. */
export interface Claim {
  expected: string;
  found: string;
  holds: boolean;
  /** It holds on the whole, with the exceptions that `found` states. */
  partly?: boolean;
}

/** One part of the page. `name` is that of the example in examples/studies. */
export interface Topic {
  name: string;
  title: string;
  /** Markdown, below the claims. */
  notes?: string;
  claims: Claim[];
  charts: Chart[];
}

export type Settings = Record<string, Setting>;
export type Measure = 'deflection' | 'strainEnergy';

const SINE = 'sin(pi * x / length)';

export const FOUR_CASES: Record<string, Settings> = {
  'SS-SP': { 'supports.all': 'simple', load: SINE },
  'SS-UP': { 'supports.all': 'simple', load: 1 },
  'CC-SP': { 'supports.all': 'clamped', load: SINE },
  'CC-UP': { 'supports.all': 'clamped', load: 1 },
};

export function exampleText(name: string): string {
  return readFileSync(`examples/studies/${name}.pgd`, 'utf8');
}

/** Runs an example on this thread. A point that fails or does not converge stops everything. */
export function runExample(name: string, set: Settings = {}): StudyRow[] {
  const text = exampleText(name);
  const study = parseCase(text, { set }).study!;
  const solvePoint = createPointSolver({ text, set }, study);
  return studyPoints(study).map((settings, index) => {
    const row = solvePoint({ index, set: settings });
    if (row.failure || !row.result!.converged)
      throw new Error(`${name} at ${JSON.stringify(settings)}: ${row.failure ?? 'not converged'}`);
    return row;
  });
}

/** The signed relative error against the slenderness S, for the rows with some settings. */
export class ErrorCurve {
  readonly points: Line['points'];

  constructor(rows: StudyRow[], where: Settings, measure: Measure | 'buckling' = 'deflection') {
    const chosen = rows.filter(({ set }) =>
      Object.entries(where).every(([name, value]) => set[name] === value),
    );
    if (chosen.length === 0) throw new Error(`No point has ${JSON.stringify(where)}`);
    this.points = chosen.map(({ set, relativeError }) => ({ x: Number(set.S), y: relativeError![measure]! }));
  }

  private nearest(slenderness: number): Line['points'][number] {
    const gap = ({ x }: { x: number }): number => Math.abs(Math.log(x / slenderness));
    return this.points.reduce((a, b) => (gap(b) < gap(a) ? b : a));
  }

  /** At the point nearest to this slenderness. */
  at(slenderness: number): number {
    return this.nearest(slenderness).y;
  }

  size(slenderness: number): number {
    return Math.abs(this.at(slenderness));
  }

  /** The p in |error| ∝ S^p. */
  slope(from: number, to: number): number {
    const [a, b] = [this.nearest(from), this.nearest(to)];
    return Math.log(Math.abs(b.y / a.y)) / Math.log(b.x / a.x);
  }

  /** Where it first crosses zero, interpolating in log S. */
  signChange(): number {
    const k = this.points.findIndex(({ y }) => y * this.points[0].y < 0);
    if (k < 0) return NaN;
    const [a, b] = [this.points[k - 1], this.points[k]];
    return a.x * (b.x / a.x) ** (a.y / (a.y - b.y));
  }

  line(label: string, dashed = false): Line {
    return { label, dashed, points: this.points.map(({ x, y }) => ({ x, y: Math.abs(y) })) };
  }
}

export function errorChart(title: string, lines: Line[]): Chart {
  return { title, lines, x: { label: 'L/t', log: true }, y: { label: '|relative error|', log: true } };
}

/** The same lines for the deflection and for the strain energy. */
export function bothMeasures(lines: (measure: Measure) => Line[]): Chart[] {
  return [
    errorChart('Centre deflection', lines('deflection')),
    errorChart('Strain energy', lines('strainEnergy')),
  ];
}

export const scientific = (value: number): string => value.toExponential(1).replace('e+', 'e');
export const percent = (value: number): string => `${(100 * value).toPrecision(3)} %`;

/** "a to b", over some values. */
export function spanOf(values: number[], format: (value: number) => string): string {
  return [...new Set([Math.min(...values), Math.max(...values)].map(format))].join(' to ');
}
