import type { Ply, UnitSystem } from '../case/case';
import { brief } from '../case/spelling';
import { unitLabels } from '../case/units';
import { abdMatrix } from '../section/laminate';
import { literal, markdownTable } from './describe';

const MOST_ANGLES = 64;

/** The plies from bottom to top, their total thickness, and the ABD matrix about their own mid-plane. */
export function describeStack(plies: Ply[], units: UnitSystem): string {
  const { length, force } = unitLabels(units);
  const thickness = plies.at(-1)!.top - plies[0].bottom;
  const layers = [...new Set(plies.map(({ layer }) => layer))].slice(0, MOST_ANGLES).map((index) => {
    const layerPlies = plies.filter(({ layer }) => layer === index);
    const angles = layerPlies.slice(0, MOST_ANGLES).map(({ angle }) => `${brief(angle)}°`);
    if (layerPlies.length > MOST_ANGLES) angles.push('…');
    return `- ${literal(layerPlies[0].material.name)}, ${layerPlies.length} × ${brief(layerPlies[0].top - layerPlies[0].bottom)} ${length}: ${angles.join(', ')}`;
  });
  const abd = abdMatrix(plies);
  // Terms that cancel, such as B of a symmetric stack, are left with round-off.
  const term = (i: number, j: number): string =>
    Math.abs(abd[i][j]) < 1e-10 * Math.sqrt(abd[i][i] * abd[j][j]) ? '0' : brief(abd[i][j], 4);
  const loads = ['Nx', 'Ny', 'Nxy', 'Mx', 'My', 'Mxy'];
  return [
    `**${plies.length} ${plies.length === 1 ? 'ply' : 'plies'}, ${brief(thickness)} ${length} thick.** Bottom to top:`,
    layers.join('\n'),
    `ABD about their mid-plane: A in ${force}/${length}, B in ${force}, D in ${force}·${length}.`,
    markdownTable([
      ['', 'εx', 'εy', 'γxy', 'κx', 'κy', 'κxy'],
      ...loads.map((load, i) => [`**${load}**`, ...loads.map((_, j) => term(i, j))]),
    ]),
  ].join('\n\n');
}
