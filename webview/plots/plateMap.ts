import type { Point } from '../../src/geometry/quadMesh';
import { shownIn } from '../shown';
import { degrees } from '../ui/format';
import { drawBends } from './bendMarks';
import { withoutContours } from './colourScale';
import type { PictureMaker } from './fieldPicture';
import { PartPlot } from './partPlot';

export const MESH_LINE = { colour: 'rgba(96, 96, 96, 0.75)', width: 0.75 };

/** A plate seen from above, at the selected height. */
export const plateMap: PictureMaker = (context, scene, { id, tallest, onHover }) => {
  const { store, theme } = context;
  const marked = (): Point => scene.pointOf(store.selection);
  const plot = new PartPlot(context, id, {
    box: scene.box,
    tallest,
    rulers: 'xy',
    zoomable: true,
    marked,
    onPick(near) {
      const point = scene.snap(near);
      if (point) store.select({ point });
    },
    onHover(near) {
      const point = near && scene.snap(near);
      onHover?.(point && { point, height: store.selection.height });
    },
  });

  return {
    element: plot.element,
    draw() {
      const { selection } = store;
      const [shown, level] = [shownIn(scene, selection), scene.levelOf(selection.height)];
      const values = scene.surface().resample(shown.sheet(level));
      const scale = shown.scale([{ values, mask: scene.singular() }]);
      const z = `z = ${scene.coordinate(selection.height.ratio * scene.thickness)} ${scene.units.length}`;
      const { plies } = scene.fields;
      const ply = plies.length > 1 ? `, ply ${level.ply + 1} (${degrees(plies[level.ply].angle)})` : '';
      const caption = shown.caption?.(level) ?? `${shown.name} at ${z}${ply}`;
      plot.describe(scene.fields.bends ? `${caption}, unrolled` : caption, shown.range(scale));
      plot.draw((drawing) => {
        drawing.field(scene.surface(), values, selection.mesh ? withoutContours(scale) : scale);
        if (selection.mesh) drawing.lines(scene.meshLines(), MESH_LINE);
        drawing.lines(scene.outline(), { colour: theme.muted });
        drawBends(drawing, scene.fields.bends, scene.box);
        drawing.marker(marked());
      }, scale);
      return scale;
    },
  };
};
