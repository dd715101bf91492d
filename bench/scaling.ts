// How the clamped 16-ply plate's cost grows with plies and with in-plane unknowns, as whole processes on one core.
import { isAccurate } from './calculix/plate';
import { type Run, runOurs } from './calculix/runs';
import { obtain } from '../scripts/debian';
import type { Row } from './row';

const quickest = (times: number, settings: object): Run =>
  Array.from({ length: times }, () => runOurs(settings)).sort((a, b) => a.seconds - b.seconds)[0];
const cost = ({ seconds, megabytes }: Run): string =>
  `${seconds.toFixed(2)} s and ${megabytes.toFixed(0)} MB`;
const even = (elements: number): object => ({
  mesh: { elements, order: 2, boundaryLayer: false, thicknessOrder: 2, thicknessElements: 1 },
});

export async function scaling(): Promise<Row[]> {
  if (!obtain(['time', 'util-linux'], ['/usr/bin/time', 'taskset', '--version'])) {
    return [{ measure: 'Scaling', value: "not run: needs Debian's time", target: '', met: false }];
  }
  const plain = quickest(5, {});
  // Each ply as ten: the same plate, so its answer is known. Ten times as many distinct plies show the real cost.
  const stack = (layup: string): object => ({ layers: [{ material: 'carbon', layup, plyThickness: 0.025 }] });
  const [split, distinct] = [
    quickest(1, stack('[0_10/45_10/-45_10/90_10]2s')),
    quickest(3, stack('[0/45/-45/90]20s')),
  ];
  const [coarse, fine] = [quickest(3, even(24)), quickest(2, even(77))];
  const growth = (
    measure: string,
    small: Run,
    large: Run,
    [time, memory]: number[],
    right: boolean,
  ): Row => ({
    measure,
    value: `${(large.seconds / small.seconds).toFixed(1)} × the time, ${(large.megabytes / small.megabytes).toFixed(1)} × the memory: ${cost(large)} against ${cost(small)}`,
    target: `at most ${time} × and ${memory} ×`,
    met: right && large.seconds <= time * small.seconds && large.megabytes <= memory * small.megabytes,
  });
  return [
    {
      measure: 'No `mesh` section, whole process on one core',
      value: cost(plain),
      target: 'about 1 s, under 500 MB',
      met: isAccurate(plain) && plain.seconds < 1.25 && plain.megabytes < 500,
    },
    growth('160 plies in the same thickness, against 16', plain, distinct, [2, 2], isAccurate(split)),
    growth(
      'Ten times the in-plane unknowns (77 × 77 against 24 × 24)',
      coarse,
      fine,
      [20, 13],
      isAccurate(fine, 0.005),
    ),
  ];
}
