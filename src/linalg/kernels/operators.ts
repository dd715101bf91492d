import { read, write } from './vector';

/**
 * An element's seven in-plane operators, each as [node][point]. `tables` holds five matrices [point][node]: the shape
 * functions, their derivatives by u and v, and those reduced along u and v. `maps` holds a weight, any number, x_u, y_u, x_v,
 * y_v and J at each point, and `tangents` those four derivatives at each node. Without any, the shear is not projected.
 */
// prettier-ignore
export function elementOperators(
  n: i32, points: i32, tables: i32, maps: i32, tangents: i32, isFullAlongU: bool, isFullAlongV: bool, operators: i32,
): void {
  const block = n * points;
  for (let q = 0; q < points; q++) {
    const map = maps + 7 * q + 2;
    const root = read(map - 2), scale = root / read(map + 4);
    const ux = scale * read(map + 3), vx = -scale * read(map + 1), uy = -scale * read(map + 2), vy = scale * read(map);
    for (let k = 0; k < n; k++) {
      const from = tables + q * n + k, to = operators + k * points + q;
      const value = read(from), byU = read(from + block), byV = read(from + 2 * block);
      write(to, ux * byU + vx * byV);
      write(to + block, uy * byU + vy * byV);
      write(to + 2 * block, root * value);
      for (let axis = 0; axis < 2; axis++) {
        const shear = to + (3 + 2 * axis) * block;
        if (tangents === 0) {
          write(shear + axis * block, root * value);
          continue;
        }
        const alongU = isFullAlongU ? value * read(map + axis) : read(from + 3 * block) * read(tangents + 4 * k + axis);
        const alongV = isFullAlongV ? value * read(map + 2 + axis) : read(from + 4 * block) * read(tangents + 4 * k + 2 + axis);
        write(shear, ux * alongU + vx * alongV);
        write(shear + block, uy * alongU + vy * alongV);
      }
    }
  }
}
