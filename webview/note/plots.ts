// The plots of the calculation note: the critical place, and the cut that the reader has on the screen.
import { singularityNear } from '../../src/fields/singularities';
import { largerOf, mainDisplacement } from '../../src/fields/solution';
import type { Point } from '../../src/geometry/quadMesh';
import { polar } from '../../src/geometry/vector';
import type { Context, View } from '../context';
import { probeAtFreeEdge } from '../firstLook';
import { resolutionOf } from '../resolution';
import { isMeshDependent } from '../sampling/singular';
import { type Scene, sceneOf } from '../scene';
import type { Selection } from '../selection';
import { type Child, h } from '../ui/dom';
import { cutView } from '../views/cut';
import { fieldsView } from '../views/fields';
import type { Site } from '../views/summaryParts';
import { profilesView } from '../views/thickness';

/** Builds a view with a selection of its own, and gives its element. */
export type Draw = (create: (context: Context) => View, selection?: Partial<Selection>) => HTMLElement;

const IN_PLANE = ['sxx', 'syy', 'sxy'] as const;

const titled = (title: string, view: HTMLElement): Child =>
  h('section', { class: 'together' }, h('h2', {}, title), view);

/** The place that decides the part, what it is called, and the stress to show there. */
function criticalPlace(scene: Scene): { site: Site; name: string; shown: Selection['shown'] } {
  const { strength, extremes } = scene.summary;
  if (strength) {
    const site = strength.first;
    return {
      site,
      name: 'the first failure',
      shown: scene.criticalAt(site, site.criterion === 'delamination'),
    };
  }
  const probe = probeAtFreeEdge(scene.solution);
  if (probe) return { site: probe, name: 'the probe at the free edge', shown: scene.criticalAt(probe, true) };
  const [largest] = IN_PLANE.map((shown) => ({ shown, site: largerOf(extremes[shown]) })).sort(
    (a, b) => Math.abs(b.site.value) - Math.abs(a.site.value),
  );
  return { ...largest, name: 'the largest stress' };
}

/** A place, or if its stresses are mesh-dependent the nearest one that is an averaging distance from anything singular. */
function clearOfSingularities(scene: Scene, place: Point): Point {
  const { fields, summary, strip } = scene;
  if (!isMeshDependent(fields, place)) return place;
  const step = summary.strength?.averagingDistance ?? scene.thickness / 4;
  const eighths = strip ? [0, 4] : [0, 2, 4, 6, 1, 3, 5, 7];
  const isClear = (point: Point): boolean =>
    !!scene.inside(point) &&
    !isMeshDependent(fields, point) &&
    !singularityNear(fields.singularities, point, 0.9 * step);
  return (
    [1, Math.SQRT2, 2, 4]
      .flatMap((steps) => eighths.map((k) => polar(place, steps * step, (k * Math.PI) / 4)))
      .find(isClear) ?? place
  );
}

export function plotsOf(draw: Draw, scene: Scene, onScreen: Selection): Child {
  const { summary } = scene;
  const moved = mainDisplacement(summary);
  const { site, name, shown } = criticalPlace(scene);
  const critical = { ...scene.lookAt(site), shown };
  const where = `${name}, ${scene.describePlace([site.x, site.y])}`;
  const clear = clearOfSingularities(scene, critical.point!);
  const isStressed = IN_PLANE.some(
    (stress) => Math.abs(largerOf(summary.extremes[stress]).value) > resolutionOf(scene, stress),
  );

  const { point, height, cut, zoom, loadCase = summary.governing } = onScreen;
  const cutKey = (selection: Partial<Selection>): string =>
    JSON.stringify([selection.point, selection.height, selection.cut, selection.shown]);
  const hasOwnCut =
    onScreen.tab === 'cut' && (cutKey(onScreen) !== cutKey(critical) || loadCase !== summary.governing);
  return [
    titled(
      'Displacement',
      draw((context) => fieldsView(context, scene), {
        ...scene.lookAt(largerOf(summary.extremes[moved])),
        shown: moved,
      }),
    ),
    summary.strength &&
      titled(
        'Load factor',
        draw((context) => fieldsView(context, scene), { ...critical, shown: 'loadFactor' }),
      ),
    isStressed &&
      titled(
        `Cut through ${where}`,
        draw((context) => cutView(context, scene), critical),
      ),
    titled(
      `Through the thickness ${clear === critical.point ? 'at' : 'beside'} ${name}, ${scene.describePlace(clear)}`,
      draw((context) => profilesView(context, scene), { ...critical, point: clear }),
    ),
    hasOwnCut &&
      titled(
        `The cut that was on the screen${loadCase === undefined ? '' : `, in the load case "${loadCase}"`}`,
        draw((context) => cutView(context, sceneOf(context.store.state.results!.solution)), {
          point,
          height,
          cut,
          zoom,
          loadCase,
          shown: onScreen.shown,
          fullRange: onScreen.fullRange,
        }),
      ),
  ];
}
