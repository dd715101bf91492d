// A simply supported cross-ply plate, one double sine at a time, by a dense Ritz method through the thickness. It shares no code with the solver.
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';

const ORDER = 4;
// prettier-ignore
const GAUSS = [[-0.906179845938664, 0.236926885056189], [-0.538469310105683, 0.478628670499366], [0, 0.568888888888889], [0.538469310105683, 0.478628670499366], [0.906179845938664, 0.236926885056189]];

/** In the order xx, yy, zz, yz, xz, xy. */
function stiffnessOf(material, angle) {
  const { E, nu } = material;
  const G = E / 2 / (1 + nu);
  const { E1 = E, E2 = E, E3 = E, G12 = G, G13 = G, G23 = G, nu12 = nu, nu13 = nu, nu23 = nu } = material;
  const compliance = Matrix.diag([1 / E1, 1 / E2, 1 / E3, 1 / G23, 1 / G13, 1 / G12]);
  for (const [i, j, value] of [
    [0, 1, -nu12 / E1],
    [0, 2, -nu13 / E1],
    [1, 2, -nu23 / E2],
  ])
    compliance.set(i, j, value).set(j, i, value);
  const turned = angle === 90 ? [1, 0, 2, 4, 3, 5] : [0, 1, 2, 3, 4, 5];
  return inverse(compliance).selection(turned, turned);
}

/** The σxx and σyy of each layer of a symmetric stack under Nx and Ny. */
function stressesOf(layers, { Nx = 0, Ny = 0 }) {
  const reduced = layers.map(({ C }) => inverse(inverse(C).selection([0, 1], [0, 1])));
  const A = reduced.reduce(
    (total, Q, k) => total.add(Matrix.mul(Q, layers[k].thickness)),
    Matrix.zeros(2, 2),
  );
  return reduced.map((Q) =>
    Q.mmul(inverse(A))
      .mmul(Matrix.columnVector([Nx, Ny]))
      .to1DArray(),
  );
}

/** The positive λ of one wave: ω² without `running`, or else the load factors. `ground` is a foundation under it. */
function valuesOfWave(layers, a, b, running, ground) {
  const stresses = running && stressesOf(layers, running);
  const slices = layers.flatMap((layer, k) =>
    (layer.material === 'foam' ? [0.1, 0.4, 0.4, 0.1] : [1]).map((share) => ({
      ...layer,
      k,
      height: share * layer.thickness,
    })),
  );
  const size = 3 * (ORDER * slices.length + 1);
  const [K, B] = [Matrix.zeros(size, size), Matrix.zeros(size, size)];
  slices.forEach(({ C, density, height, k }, slice) => {
    const weightOfB = running ? -(stresses[k][0] * a * a + stresses[k][1] * b * b) : density;
    for (const [s, weight] of GAUSS) {
      const values = [(1 - s) / 2, 1 - s * s, s - s ** 3, s * s - s ** 4, (1 + s) / 2];
      const slopes = [-0.5, -2 * s, 1 - 3 * s * s, 2 * s - 4 * s ** 3, 0.5].map((own) => (2 * own) / height);
      const strains = new Matrix(
        values.flatMap((f, i) => [
          [-a * f, 0, 0, 0, slopes[i], b * f],
          [0, -b * f, 0, slopes[i], 0, a * f],
          [0, 0, slopes[i], b * f, a * f, 0],
        ]),
      );
      const [first, dz] = [3 * ORDER * slice, (weight * height) / 2];
      strains
        .mmul(C)
        .mmul(strains.transpose())
        .apply(function (i, j) {
          K.set(first + i, first + j, K.get(first + i, first + j) + dz * this.get(i, j));
          const mass = i % 3 === j % 3 ? values[Math.floor(i / 3)] * values[Math.floor(j / 3)] : 0;
          B.set(first + i, first + j, B.get(first + i, first + j) + dz * weightOfB * mass);
        });
    }
  });
  K.set(2, 2, K.get(2, 2) + ground);
  const symmetric = (matrix) => Matrix.add(matrix, matrix.transpose()).div(2);
  const root = inverse(new CholeskyDecomposition(symmetric(K)).lowerTriangularMatrix);
  const { realEigenvalues } = new EigenvalueDecomposition(symmetric(root.mmul(B).mmul(root.transpose())), {
    assumeSymmetric: true,
  });
  return realEigenvalues.filter((mu) => mu > 0).map((mu) => 1 / mu);
}

/** The load factors of a case's description, over some numbers of half-waves along x and y. A strip has [0] along y. */
export function navier({ geometry, materials, layers, loads, supports }, alongX, alongY) {
  const stack = layers.map((layer) => ({
    ...layer,
    C: stiffnessOf(materials[layer.material], layer.angle),
    density: materials[layer.material].density,
  }));
  const waves = alongX.flatMap((m) =>
    alongY.map((n) => [(m * Math.PI) / geometry.length, n && (n * Math.PI) / geometry.width]),
  );
  return waves
    .flatMap(([a, b]) => valuesOfWave(stack, a, b, loads?.[0].running, supports.ground?.spring.z ?? 0))
    .sort((a, b) => a - b);
}

export const range = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => from + k);
