import { expect } from 'vitest';
import { parseCase } from '../../src/case/parse';
import { lobatto } from '../../src/numerics/quadrature';
import { exactRefusal } from '../../src/theory/exact/refusal';
import { solveExact } from '../../src/theory/exact/solveExact';

export function caseOf(description) {
  const parsed = parseCase(typeof description === 'string' ? description : JSON.stringify(description));
  expect(parsed.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return parsed.case;
}

/** Equal elements of one order, and one segment a ply. */
export function gridsOf({ geometry, plies }, count = 2, order = 4) {
  const points = [...lobatto(order).points];
  const spans = Array.from({ length: count }, (_, k) => points.map((point) => (k + point) / count));
  const across = geometry.width ? spans : [[0]];
  const places = across.flatMap((vs) => spans.flatMap((us) => vs.flatMap((v) => us.map((u) => [u, v]))));
  return {
    plane: {
      dimension: geometry.width ? 2 : 1,
      order,
      elements: count * across.length,
      x: Float64Array.from(places, ([u]) => u * geometry.length),
      y: Float64Array.from(places, ([, v]) => v * (geometry.width ?? 0)),
    },
    thickness: {
      order,
      ply: Int32Array.from(plies.keys()),
      z: Float64Array.from(
        plies.flatMap(({ bottom, top }) => points.map((point) => bottom + point * (top - bottom))),
      ),
    },
  };
}

export function exactOf(description) {
  const source = caseOf(description);
  expect(exactRefusal(source)).toBeUndefined();
  const grids = gridsOf(source);
  return { source, ...grids, ...solveExact(source, grids) };
}
