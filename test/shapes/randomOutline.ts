import { boundingBox, outlineFaults } from '../../src/geometry/outline';
import { longerSide, polar, signedArea } from '../../src/geometry/vector';

/** Uniform numbers between two bounds, from a linear congruential generator. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 2654435761) >>> 0;
  return (low = 0, high = 1) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return low + ((high - low) * state) / 2 ** 32;
  };
}

function star(random, centre, radius, count) {
  const points = Array.from({ length: count }, (_, k) =>
    polar(centre, radius * random(0.25, 1), (2 * Math.PI * (k + random(0, 0.95))) / count),
  );
  return random() < 0.5 ? points : points.reverse();
}

/** A sound outline with holes of any size anywhere, and a request to mesh it with patches and points. */
export function randomOutline(seed) {
  const random = seededRandom(seed);
  const scale = 10 ** random(-2, 3);
  const outline = [
    { shape: 'disc', radius: scale, holes: [] },
    { shape: 'rectangle', length: scale, width: scale * random(0.1, 1.5), holes: [] },
    { shape: 'polygon', points: star(random, [3 * scale, 0], scale, Math.floor(random(3, 14))), holes: [] },
  ][seed % 3];
  if (outlineFaults(outline).length > 0) return randomOutline(seed + 3e6);
  const box = boundingBox(outline);
  const place = () => [random(...box.x), random(...box.y)];
  for (let tries = random(0, 9); tries > 1; tries--) {
    const [[x, y], radius] = [place(), scale * 10 ** random(-2.2, -0.3)];
    outline.holes.push(
      random() < 0.7 ? { x, y, radius } : { points: star(random, [x, y], radius, Math.floor(random(3, 7))) },
    );
    if (outlineFaults(outline).length > 0) outline.holes.pop();
  }
  const range = (bounds) =>
    [random() < 0.2 ? -Infinity : random(...bounds), random(...bounds)].sort((a, b) => a - b);
  const patches = Array.from({ length: Math.floor(random(0, 2.5)) }, () => ({
    x: range(box.x),
    y: range(box.y),
  }));
  const points = Array.from({ length: Math.floor(random(0, 2.5)) }, place);
  return { outline, request: { size: longerSide(box) / random(1, 9), patches, points } };
}

export function outlineArea(outline) {
  const area = ({ radius, points, length, width }) =>
    points ? Math.abs(signedArea(points)) : radius ? Math.PI * radius ** 2 : length * width;
  return outline.holes.reduce((left, hole) => left - area(hole), area(outline));
}
