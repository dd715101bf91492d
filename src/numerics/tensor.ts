export const [X, Y, Z] = [0, 1, 2];

/** Positions in a stress or strain vector, and in the rows and columns of a 6 × 6 stiffness. */
export const [XX, YY, ZZ, YZ, XZ, XY] = [0, 1, 2, 3, 4, 5];
export const IN_PLANE = [XX, YY, XY];
/** The stress of each two axes. */
export const STRESS_OF = [
  [XX, XY, XZ],
  [XY, YY, YZ],
  [XZ, YZ, ZZ],
];
/** Exact at multiples of 90°, so that a cross-ply has no coupling terms at all. */
export function cosineAndSine(degrees: number): [number, number] {
  const radians = (degrees * Math.PI) / 180;
  const pair: [number, number] = [Math.cos(radians), Math.sin(radians)];
  return degrees % 90 === 0 ? [Math.round(pair[0]), Math.round(pair[1])] : pair;
}

/** The row-major T in σ_ply = T σ_plate, for ply axes turned by `degrees` from x toward y. */
export function stressRotation(degrees: number): Float64Array {
  const [c, s] = cosineAndSine(degrees);
  // prettier-ignore
  return Float64Array.of(
    c * c,  s * s, 0, 0,  0, 2 * c * s,
    s * s,  c * c, 0, 0,  0, -2 * c * s,
    0,      0,     1, 0,  0, 0,
    0,      0,     0, c, -s, 0,
    0,      0,     0, s,  c, 0,
    -c * s, c * s, 0, 0,  0, c * c - s * s,
  );
}

/** M v, for a row-major 6 × 6. */
export function applied(matrix: ArrayLike<number>, vector: ArrayLike<number>): Float64Array {
  const result = new Float64Array(6);
  for (let a = 0; a < 6; a++) for (let b = 0; b < 6; b++) result[a] += matrix[6 * a + b] * vector[b];
  return result;
}
