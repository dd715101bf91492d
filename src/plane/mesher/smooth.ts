import type { Point } from '../../geometry/quadMesh';
import { cornerAngles, type FaceMesh } from '../../geometry/faces';
import { between, centroid, distance, polar } from '../../geometry/vector';

const SWEEPS = 5;
/** The weight of a face's elongation beside that of its angles. */
const ELONGATION = 0.15;

/** 1 for each corner of a square, growing without bound as a corner closes or opens flat. */
export function distortion(mesh: FaceMesh, face: number[], longest = Infinity): number {
  const lengths = face.map((corner, k) =>
    distance(mesh.vertices[corner], mesh.vertices[face[(k + 1) % face.length]]),
  );
  if (Math.max(...lengths) > longest) return Infinity;
  const angles = cornerAngles(mesh, face);
  let total = 0;
  for (let k = 0; k < face.length; k++) {
    if (angles[k] <= 0 || angles[k] >= Math.PI) return Infinity;
    const ratio = lengths[k] / lengths[(k + face.length - 1) % face.length];
    total += (1 + ELONGATION * (ratio + 1 / ratio - 2)) / Math.sin(angles[k]) ** 2;
  }
  return total;
}

/** Moves each movable vertex to where its faces are least distorted, making no side longer than `longest`. */
export function smooth(mesh: FaceMesh, isMovable: (vertex: number) => boolean, longest: number): void {
  const { vertices } = mesh;
  const facesAt = vertices.map((): number[][] => []);
  for (const face of mesh.faces) for (const corner of face) facesAt[corner].push(face);
  const skewed = new Set(
    mesh.faces.filter((face) => cornerAngles(mesh, face).some((angle) => Math.abs(Math.cos(angle)) > 0.1)),
  );
  const movable = vertices.flatMap((_, vertex) =>
    isMovable(vertex) && facesAt[vertex].some((face) => skewed.has(face)) ? [vertex] : [],
  );

  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const vertex of movable) {
      const faces = facesAt[vertex];
      const start = vertices[vertex];
      const neighbours = faces.map((face) => vertices[face.at(face.indexOf(vertex) - 1)!]);
      const step = (0.25 * Math.min(...neighbours.map((point) => distance(point, start)))) / (1 + sweep / 2);
      const around = [0, 1, 2, 3].map((k) => polar(start, step, (k * Math.PI) / 2 + (sweep * Math.PI) / 4));
      let best: { point: Point; cost: number } = { point: start, cost: Infinity };
      for (const point of [start, between(start, centroid(neighbours), 0.5), ...around]) {
        vertices[vertex] = point;
        let cost = 0;
        for (let k = 0; k < faces.length && cost < best.cost; k++)
          cost += distortion(mesh, faces[k], longest);
        if (cost < best.cost) best = { point, cost };
      }
      vertices[vertex] = best.point;
    }
  }
}
