import type { Ply } from '../case/case';
import { gauss } from '../numerics/quadrature';
import { IN_PLANE } from '../numerics/tensor';
import { planeStress, plyStiffness } from './stiffness';

/** The 6 × 6 [A B; B D] of laminated plate theory: (N, M) from (mid-plane strains, curvatures), each as xx, yy, xy. */
export function abdMatrix(plies: Ply[]): number[][] {
  const abd = Array.from({ length: 6 }, () => new Array<number>(6).fill(0));
  for (const ply of plies) {
    const { points, weights } = gauss(ply.material.graded ? 24 : 2);
    const height = ply.top - ply.bottom;
    points.forEach((point, q) => {
      const z = ply.bottom + point * height;
      const reduced = planeStress(plyStiffness(ply, z));
      for (let i = 0; i < 6; i++) {
        for (let j = 0; j < 6; j++) {
          const lever = (i < 3 ? 1 : z) * (j < 3 ? 1 : z);
          abd[i][j] += weights[q] * height * lever * reduced[6 * IN_PLANE[i % 3] + IN_PLANE[j % 3]];
        }
      }
    });
  }
  return abd;
}
