import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { analyse } from '../../src/linalg/analyse';
import { factorise, substitute } from '../../src/linalg/cholesky';
import { dissectMesh } from '../../src/linalg/dissect';
import { heap, kernels } from '../../src/linalg/heap';
import { denseEigenpairs } from '../../src/linalg/denseEigen';
import { matrixAt, newMatrix } from '../../src/linalg/matrices';
import { compressIfSparse, setLeadingProduct } from '../../src/linalg/sparse';
import { numberNodes } from '../../src/plane/nodes';
import { rectangleMesh } from '../../src/plane/tensorMesh';
import { randomFrom } from '../solver/support';

const randomMatrix = (rows, columns, seed) =>
  Matrix.rand(rows, columns, { random: randomFrom(seed).next }).sub(0.5);
const store = (matrix) => heap.store(matrix.to1DArray());
const load = (address, rows, columns) =>
  Matrix.from1DArray(rows, columns, heap.copy(address, rows * columns));
const distance = (a, b) => Matrix.sub(a, b).abs().max();
const size = fc.integer({ min: 1, max: 13 });

describe('dense kernels against plain matrix algebra', () => {
  it('the leading block of a sparse matrix times a dense one', () => {
    const property = fc.property(size, size, fc.integer({ min: 1, max: 40 }), (m, k, n) =>
      heap.scoped(() => {
        const a = randomMatrix(m + 1, k + 2, 1);
        a.apply((i, j) => (j === 0 || (i + j) % 5 !== 0) && a.set(i, j, 0));
        const b = randomMatrix(k, 40, 2);
        const sparse = compressIfSparse(matrixAt(store(a), m + 1, k + 2));
        const c = newMatrix(m, n, 40);
        setLeadingProduct(c, sparse, matrixAt(store(b), k, n, 40));
        const expected = a
          .subMatrix(0, m - 1, 0, k - 1)
          .mmul(b)
          .subMatrix(0, m - 1, 0, n - 1);
        expect(sparse.compressed).toBeDefined();
        expect(distance(load(c.at, m, 40).subMatrix(0, m - 1, 0, n - 1), expected)).toBeLessThan(1e-13);
      }),
    );
    fc.assert(property);
  });

  it.each([1, 2, 3, 10, 41])('the eigenpairs of two symmetric matrices of size %d diagonalise both', (n) => {
    const [x, y] = [randomMatrix(n, n, 1), randomMatrix(n, n, 2)];
    const [a, b] = [Matrix.add(x, x.transpose()), y.mmul(y.transpose()).add(Matrix.eye(n))];
    const pairs = heap.scoped(() => denseEigenpairs(matrixAt(store(a), n, n), matrixAt(store(b), n, n)));
    const vectors = new Matrix(pairs.map(({ vector }) => vector));
    const values = pairs.map(({ value }) => value);
    expect(values).toEqual(values.toSorted((one, other) => one - other));
    expect(distance(vectors.mmul(a).mmul(vectors.transpose()), Matrix.diag(values))).toBeLessThan(1e-12);
    expect(distance(vectors.mmul(b).mmul(vectors.transpose()), Matrix.eye(n))).toBeLessThan(1e-12);
  });

  it('multiply: any shape, transposed or not, adding or overwriting, and nothing beyond C', () => {
    const property = fc.property(size, size, size, fc.boolean(), fc.boolean(), (m, n, k, transposed, keep) =>
      heap.scoped(() => {
        const [a, b, c] = [randomMatrix(m, k, 1), randomMatrix(k, n, 2), randomMatrix(m + 1, n + 1, 3)];
        const expected = c.clone().setSubMatrix(
          a
            .mmul(b)
            .mul(-2)
            .add(keep ? c.subMatrix(0, m - 1, 0, n - 1) : 0),
          0,
          0,
        );
        const [left, to] = [store(transposed ? a.transpose() : a), store(c)];
        kernels.multiply(
          m,
          n,
          k,
          -2,
          left,
          transposed ? 1 : k,
          transposed ? m : 1,
          store(b),
          n,
          to,
          n + 1,
          keep,
        );
        expect(distance(load(to, m + 1, n + 1), expected)).toBeLessThan(1e-14);
      }),
    );
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it('multiplyTransposed', () => {
    const property = fc.property(size, size, size, fc.boolean(), (m, n, k, keep) =>
      heap.scoped(() => {
        const [a, b, c] = [randomMatrix(m, k, 1), randomMatrix(n, k, 2), randomMatrix(m, n, 3)];
        const to = store(c);
        kernels.multiplyTransposed(m, n, k, store(a), k, store(b), k, to, n, keep);
        expect(distance(load(to, m, n), a.mmul(b.transpose()).add(keep ? c : 0))).toBeLessThan(1e-14);
      }),
    );
    fc.assert(property, { seed: 2, numRuns: 400 });
  });

  it.each([
    [1, 2, 0],
    [5, 12, 0],
    [64, 67, 0],
    [131, 190, 0],
    [5, 12, 2],
    [131, 190, 40],
  ])(
    'eliminate leaves the Schur complement of %i pivots in %i, %i of them negative',
    (pivots, all, negative) => {
      heap.scoped(() => {
        const root = randomMatrix(all, all + 3, all);
        const front = root.mmul(root.transpose());
        // Each of these outweighs its whole row, so it makes one eigenvalue negative.
        for (let k = 0; k < negative; k++) front.set(3 * k, 3 * k, -all * all);
        const block = (rows, columns) => front.subMatrix(...rows, ...columns);
        const [first, rest] = [
          [0, pivots - 1],
          [pivots, all - 1],
        ];
        const schur = block(rest, rest).sub(
          block(rest, first).mmul(solve(block(first, first), block(first, rest))),
        );
        const [rows, update] = [store(block(first, [0, all - 1])), store(block(rest, rest))];
        const lost = heap.zeros(1);
        kernels.eliminate(rows, pivots, all, update, heap.allocate(66 * (all + 8)), negative > 0, lost);
        expect(heap.words[lost]).toBe(0);
        expect(
          load(rows, pivots, all)
            .diag()
            .filter((pivot) => pivot < 0),
        ).toHaveLength(negative);
        const found = load(update, all - pivots, all - pivots);
        for (let i = 0; i < found.rows; i++)
          for (let j = i; j < found.rows; j++) expect(found.get(i, j)).toBeCloseTo(schur.get(i, j), 9);
      });
    },
  );
});

describe('vector and grid kernels against plain loops', () => {
  const values = (count, seed) => randomMatrix(1, count, seed).to1DArray();
  const expectClose = (address, expected) =>
    expected.forEach((value, k) => expect(heap.words[address + k]).toBeCloseTo(value, 13));

  it.each([1, 4, 7, 30])('dot, addScaled, copyStrided and greatestAbove on %i values', (count) => {
    heap.scoped(() => {
      const [x, y] = [values(count, 1), values(count + 1, 2)];
      const [from, to, spread] = [heap.store(x), heap.store(y), heap.zeros(2 * count)];
      expect(kernels.dot(count, from, to)).toBeCloseTo(
        x.reduce((sum, value, k) => sum + value * y[k], 0),
        13,
      );
      kernels.addScaled(count, 3, from, to);
      expectClose(
        to,
        y.map((value, k) => value + 3 * (x[k] ?? 0)),
      );
      kernels.copyStrided(count, from, 1, spread, 2);
      expectClose(
        spread,
        x.flatMap((value) => [value, 0]),
      );
      expect(kernels.greatestAbove(1, count, from, count, -1, -Infinity)).toBe(x.indexOf(Math.min(...x)));
      expect(kernels.greatestAbove(1, count, from, count, 1, Math.max(...x))).toBe(-1);
      expect(kernels.greatestAbove(count, 1, from, 1, 1, -Infinity)).toBe(x.indexOf(Math.max(...x)));
    });
  });

  it('addProducts', () => {
    heap.scoped(() => {
      const [a, b] = [randomMatrix(3, 11, 1), randomMatrix(3, 11, 2)];
      const totals = heap.store([1, 2]);
      kernels.addProducts(2, 5, 3, store(a), store(b), 11, totals);
      expectClose(
        totals,
        [0, 1].map(
          (k) =>
            1 +
            k +
            Matrix.mul(a, b)
              .subMatrix(0, 2, 5 * k, 5 * k + 4)
              .sum(),
        ),
      );
    });
  });

  it('differentiate', () => {
    heap.scoped(() => {
      const [slopes, byU, byV] = [randomMatrix(4, 4, 1), randomMatrix(8, 4, 2), randomMatrix(8, 4, 3)];
      const elements = [randomMatrix(4, 4, 4), randomMatrix(4, 4, 5)];
      const stacked = (change) => new Matrix(elements.flatMap((element) => change(element).to2DArray()));
      const result = heap.allocate(32);
      kernels.differentiate(
        32,
        4,
        4,
        store(slopes),
        store(byU),
        store(byV),
        store(stacked((own) => own)),
        result,
      );
      const [alongU, alongV] = [
        stacked((own) => own.mmul(slopes.transpose())),
        stacked((own) => slopes.mmul(own)),
      ];
      expectClose(result, alongU.mul(byU).add(alongV.mul(byV)).to1DArray());
    });
  });

  it('addSpread', () => {
    heap.scoped(() => {
      const to = heap.store(new Array(10).fill(10));
      kernels.addSpread(2, 2, heap.store([1, 2, 99, 3, 4]), 3, to, 6, 3);
      expectClose(to, [11, 10, 10, 12, 10, 10, 13, 10, 10, 14]);
    });
  });

  it('addShares', () => {
    heap.scoped(() => {
      const [field, nodal] = [heap.store([1, 2, 6, 7]), heap.zeros(3)];
      kernels.addShares(0, 4, heap.storeIntegers([0, 1, 1, 2]), heap.store([1, 0.75, 0.25, 1]), field, nodal);
      expectClose(nodal, [1, 3, 7]);
    });
  });
});

describe('the multifrontal Cholesky', () => {
  const range = (count) => Array.from({ length: count + 1 }, (_, k) => k);

  function analysed(nx, ny, order) {
    const mesh = rectangleMesh(range(nx), range(ny));
    const nodes = numberNodes(mesh, order);
    const [x, y] = [0, 1].map((axis) => Float64Array.from(mesh.cells, ({ map }) => map(0.5, 0.5)[axis]));
    const tree = dissectMesh(nodes.neighbours, x, y, 1);
    return {
      nodes,
      analysis: analyse(tree, nodes.connectivity, nodes.perElement, new Uint8Array(nodes.count)),
    };
  }

  /** From the order (node, field) to K[f][g][i][j]. */
  function fieldMajor(matrix, n, fields) {
    const digits = (k) => [
      Math.floor(k / (fields * n * n)),
      Math.floor(k / (n * n)) % fields,
      Math.floor(k / n) % n,
      k % n,
    ];
    return Array.from({ length: matrix.size }, (_, k) => digits(k)).map(([f, g, i, j]) =>
      matrix.get(i * fields + f, j * fields + g),
    );
  }

  it.each([
    [1, 1, 1, 1],
    [9, 8, 1, 2],
    [5, 3, 2, 5],
    [3, 4, 4, 7],
  ])('solves %i × %i elements of order %i with %i fields', (nx, ny, order, fields) => {
    heap.scoped(() => {
      const { nodes, analysis } = analysed(nx, ny, order);
      const n = nodes.perElement;
      const known = randomMatrix(1, nodes.count * fields, 7).to1DArray();
      const load = known.map(() => 0);
      const stored = nodes.mesh.cells.map((_, element) => {
        const root = randomMatrix(n * fields, n * fields + 5, element);
        const matrix = root.mmul(root.transpose());
        const global = (k) =>
          nodes.connectivity[element * n + Math.floor(k / fields)] * fields + (k % fields);
        matrix.apply((i, j) => (load[global(i)] += matrix.get(i, j) * known[global(j)]));
        return heap.store(fieldMajor(matrix, n, fields));
      });
      const factor = factorise(analysis, fields, () => (element) => stored[element]);
      const vector = heap.store(load);
      substitute(factor, vector);
      expect(factor.lostPivots).toBe(0);
      known.forEach((value, k) => expect(heap.words[vector + k]).toBeCloseTo(value, 8));
      const single = factorise(analysis, fields, () => (element) => stored[element], 'single');
      for (const width of [1, 2, 4, 7, 11]) {
        const times = (values) =>
          values.flatMap((value) => Array.from({ length: width }, (_, k) => value / (k + 1)));
        const rough = heap.store(times(load));
        substitute(single, rough, width);
        times(known).forEach((value, k) => expect(heap.words[rough + k]).toBeCloseTo(value, 4));
      }
      for (const width of [2, 6]) {
        const times = (values) =>
          values.flatMap((value) => Array.from({ length: width }, (_, k) => k * value));
        const vectors = heap.store(times(load));
        substitute(factor, vectors, width);
        times(known).forEach((value, k) => expect(heap.words[vectors + k]).toBeCloseTo(value, 7));
      }
    });
  });

  it('counts a pivot lost on a singular matrix, and gives no NaN', () => {
    heap.scoped(() => {
      const { nodes, analysis } = analysed(1, 1, 1);
      const floating = heap.store([1, -1, 0, 0, -1, 1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2]);
      const factor = factorise(analysis, 1, () => () => floating);
      const vector = heap.store(new Array(nodes.count).fill(1));
      substitute(factor, vector);
      expect(factor.lostPivots).toBe(1);
      expect(heap.copy(vector, nodes.count).every(Number.isFinite)).toBe(true);
    });
  });

  it('gives each half of the first cut about half of the weight', () => {
    const mesh = rectangleMesh(range(20), range(6));
    const [x, y] = [0, 1].map((axis) => Float64Array.from(mesh.cells, ({ map }) => map(0.5, 0.5)[axis]));
    const weights = x.map((at) => (at < 5 ? 9 : 1));
    const weightOf = (set) =>
      set.elements?.reduce((total, element) => total + weights[element], 0) ??
      weightOf(set.halves[0]) + weightOf(set.halves[1]);
    const tree = dissectMesh(numberNodes(mesh, 1).neighbours, x, y, 1, weights);
    expect(weightOf(tree)).toBe(6 * (5 * 9 + 15));
    expect(Math.abs(weightOf(tree.halves[0]) / weightOf(tree) - 0.5)).toBeLessThan(0.08);
  });

  it("orders a grid within the work of George's nested dissection, 829/84 n³ multiplications", () => {
    heap.scoped(() => expect(analysed(64, 64, 1).analysis.operations / 2).toBeLessThan((829 / 84) * 64 ** 3));
  });
});
