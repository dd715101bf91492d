import { anySheetAt, isResultant } from '../src/fields/derived';
import { type Location, shapeValues } from '../src/fields/locate';
import { interpolate, type Level } from '../src/fields/sample';
import { type ColourScale, fieldScale, loadFactorScale, type Samples } from './plots/colourScale';
import { type Component, isStress, plainSymbol } from './quantities';
import type { Wall } from './sampling/wall';
import type { Scene } from './scene';
import type { Selection } from './store';
import { figure } from './ui/format';

/** Whatever is being drawn in colour: a component, or the load factor. */
export interface Shown {
  name: string;
  /** Stands in for the height in a map's caption. */
  caption?(level: Level): string;
  /** On the plane grid. */
  sheet(level: Level): Float64Array;
  onWall(wall: Wall): Float64Array;
  /** `mask` marks the values that are beside a singularity. */
  scale(samples: Required<Samples>[]): ColourScale;
  /** The least and greatest values, in words. */
  range(scale: ColourScale): string;
  /** Such as "σxx = 12.30 MPa". */
  reading(location: Location, level: Level): string;
}

/** The load factor stays selected when a solution has none, and the deflection stands in for it. */
export function shownName({ summary }: Scene, { shown }: Selection): Selection['shown'] {
  return shown === 'loadFactor' && !summary.strength ? 'uz' : shown;
}

function componentIn(scene: Scene, component: Component, fullRange: boolean): Shown {
  const { fields } = scene;
  const [name, unit] = [plainSymbol(component), scene.unitOf(component)];
  const floor = scene.floorOf(component);
  const unmasked = fullRange || !isStress(component);
  return {
    name,
    ...(isResultant(component) && { caption: () => `${name}, over the whole thickness` }),
    sheet: (level) => anySheetAt(fields, component, level),
    onWall: (wall) => wall.values(component),
    scale: (samples) =>
      fieldScale(name, unit, unmasked ? samples.map(({ values }) => ({ values })) : samples, floor),
    range: ({ least, greatest }) => `From ${figure(least)} to ${figure(greatest)} ${unit}`.trim() + '.',
    reading: (location, level) => `${name} = ${figure(scene.valueAt(component, location, level))} ${unit}`,
  };
}

/** The values are exposures, 1 / load factor: each the worst through a ply, or through them all. */
function loadFactorIn(scene: Scene, allPlies: boolean): Shown {
  const lowest = scene.summary.strength!.first.loadFactor;
  const sheet = (level: Level): Float64Array => scene.exposure(allPlies ? undefined : level.ply);
  const at = (values: Float64Array, { element, u, v }: Location): number =>
    Math.max(0, interpolate(values, element, shapeValues(scene.fields.plane, u, v)));
  return {
    name: 'Lowest load factor',
    caption: ({ ply }) => `Lowest load factor ${allPlies ? 'through the thickness' : `in ply ${ply + 1}`}`,
    sheet,
    onWall: (wall) =>
      wall.spread(({ ply }) => wall.locations.map((location) => at(scene.exposure(ply), location))),
    // One scale for every ply, so that they can be compared.
    scale: () => loadFactorScale(lowest || 1),
    range: () => `The lowest in the part is ${figure(lowest, 3)}.`,
    reading: (location, level) => `Load factor = ${figure(1 / at(sheet(level), location), 3)}`,
  };
}

export function shownIn(scene: Scene, selection: Selection): Shown {
  const name = shownName(scene, selection);
  if (name === 'loadFactor') return loadFactorIn(scene, selection.allPlies && !scene.strip);
  return componentIn(scene, name, selection.fullRange);
}
