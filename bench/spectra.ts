// Six frequencies and three buckling factors of the clamped 16-ply plate, as whole processes on one core.

import type { Spectrum } from '../src/case/case';
import { calculixInput } from '../src/exchange/calculix';
import { spectrumOf } from '../src/fields/spectra';
import type { Summary } from '../src/index';
import { rectangleMesh } from '../src/plane/tensorMesh';
import { plateCase } from './calculix/plate';
import { canMeasure, linesOf, measure, MEASURED, median, runOurs } from './calculix/runs';
import { calculixSpectra, inScratchFolder, runCalculix } from './peers';
import type { Row } from './row';

const ACCURACY = 0.005;
/** A probe beside an edge would slow the static solve, and flatter the ratio. */
const probes = { centre: { x: 75, y: 50, z: -2 } };
const ASKED: Record<Spectrum, [string, object]> = {
  vibration: ['Six frequencies', { loads: [], vibration: { count: 6 } }],
  buckling: ['Three buckling factors', { loads: [{ running: { Nx: -1000 } }], buckling: { count: 3 } }],
};

export async function spectra(): Promise<Row[]> {
  if (!canMeasure())
    return [
      {
        measure: 'Buckling and vibration',
        value: "not run: needs Debian's CalculiX and time",
        target: '',
        met: false,
      },
    ];
  const still = median(() => runOurs({ probes }));
  return (Object.keys(ASKED) as Spectrum[]).flatMap((kind): Row[] => {
    const [title, settings] = ASKED[kind];
    const ours = median(() => runOurs({ ...settings, probes }));
    const theirs = cheapestBricks(
      kind,
      settings,
      runOurs({ ...settings, probes, solver: { tolerance: 0.001 } }).summary,
    );
    const ratio = ours.seconds / still.seconds;
    return [
      {
        measure: `${title} of the 16-ply plate, against its static solve`,
        value: `${ratio.toFixed(1)} ×: ${ours.seconds.toFixed(2)} s, ${ours.megabytes.toFixed(0)} MB`,
        target: 'at most 3 ×, under 500 MB',
        met: ours.summary.converged && ratio <= 3 && ours.megabytes < 500,
      },
      {
        measure: `${title} by CalculiX, to 0.5 %`,
        value: theirs
          ? `${theirs.seconds.toFixed(2)} s, ${theirs.megabytes.toFixed(0)} MB, on ${theirs.cells} × 16 bricks`
          : 'no grid that was tried is accurate',
        target: 'slower than ours',
        met: !theirs || theirs.seconds > ours.seconds,
      },
    ];
  });
}

/** The coarsest of some graded grids that is accurate, with a brick to a ply and no static step. */
function cheapestBricks(
  kind: Spectrum,
  settings: object,
  reference: Summary,
): { seconds: number; megabytes: number; cells: string } | undefined {
  const problem = plateCase({ ...settings, probes: {}, mesh: { thicknessElements: 1 } });
  for (const across of [4, 6, 8, 10, 12, 14]) {
    for (const power of [1, 1.3, 1.6]) {
      const [xs, ys] = linesOf({ cells: [1.5 * across, across], grading: [power, power] });
      const input = calculixInput(problem, { mesh: rectangleMesh(xs, ys), summary: reference }).replace(
        /\*STEP\n\*STATIC[^]*?\*END STEP\n/,
        '',
      );
      const run = (): { seconds: number; megabytes: number; values: number[] } =>
        inScratchFolder((folder) => ({
          ...measure(folder, () => runCalculix(folder, input, MEASURED)),
          values: calculixSpectra(folder)[kind],
        }));
      const { values } = run();
      if (
        spectrumOf(reference, kind)!.every(
          ({ value }, rank) => Math.abs(values[rank] / value - 1) <= ACCURACY,
        )
      )
        return { ...median(run), cells: `${1.5 * across} × ${across}` };
    }
  }
  return undefined;
}
