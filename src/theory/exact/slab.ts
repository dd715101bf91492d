import { apply, IDENTITY, inverse, type Matrix, negated, product, transposed, type Vector } from './matrix3';
import type { Medium, Wave } from './medium';

/**
 * How a layer ties the displacements d = (U, V, W) and tractions t = (X, Y, Z) on its faces:
 *
 *   d_bottom = carry d_top - flexibility t_bottom + drift,   t_top = stiffness d_top + carryᵀ t_bottom + force.
 *
 * Unlike a transfer matrix this stays bounded however thick the layer is, and unlike a stiffness matrix it keeps the
 * bending of a thin one clear of round-off.
 */
export interface Slab {
  carry: Matrix;
  flexibility: Matrix;
  stiffness: Matrix;
  drift: Vector;
  force: Vector;
}

/** What lies below a height, where t = stiffness d + force. */
export type Foundation = Pick<Slab, 'stiffness' | 'force'>;

/** A slab laid on a foundation. The displacement between them is carry d_top + drift. */
export interface Joint extends Foundation {
  carry: Matrix;
  drift: Vector;
  /** (I + flexibility · stiffness below)⁻¹. */
  relief: Matrix;
}

/** One step of the Riccati sweep. */
export function layOn(below: Foundation, slab: Slab): Joint {
  const relief = inverse(product(slab.flexibility, below.stiffness, IDENTITY));
  const carry = product(relief, slab.carry);
  const drift = apply(relief, apply(slab.flexibility, negated(below.force), slab.drift));
  const upward = transposed(slab.carry);
  return {
    stiffness: product(upward, product(below.stiffness, carry), slab.stiffness),
    force: apply(upward, apply(below.stiffness, drift, below.force), slab.force),
    carry,
    drift,
    relief,
  };
}

function doubled(slab: Slab): Slab {
  const { stiffness, force, carry, drift, relief } = layOn(slab, slab);
  const spread = product(product(relief, slab.flexibility), transposed(slab.carry));
  return {
    carry: product(slab.carry, carry),
    flexibility: product(slab.carry, spread, slab.flexibility),
    stiffness,
    drift: apply(slab.carry, drift, slab.drift),
    force,
  };
}

/** Enough for round-off in a slice over which nothing grows by more than e. */
const TAYLOR_TERMS = 18;

/** A homogeneous layer under a body force: a thin slice from the series of its transfer matrix, doubled to size. */
export function slabOf(medium: Medium, wave: Wave, thickness: number, body: Vector): Slab {
  const system = systemOf(medium, wave);
  const doublings = Math.max(0, Math.ceil(Math.log2(system.fastestGrowth * thickness)));
  const slice = thickness / 2 ** doublings;
  const columns = [0, 1, 2, 3, 4, 5].map((column) => {
    const start = [0, 0, 0, 0, 0, 0];
    start[column] = 1;
    return taylorSum(system, start, slice, 0);
  });
  const block = (row: number, column: number): Matrix => {
    const [a, b, c] = [columns[column], columns[column + 1], columns[column + 2]];
    return [a[row], b[row], c[row], a[row + 1], b[row + 1], c[row + 1], a[row + 2], b[row + 2], c[row + 2]];
  };
  const loaded = taylorSum(system, [0, 0, 0, -slice * body[0], -slice * body[1], -slice * body[2]], slice, 1);
  const carry = inverse(block(0, 0));
  const stiffness = product(block(3, 0), carry);
  let slab: Slab = {
    carry,
    flexibility: product(carry, block(0, 3)),
    stiffness,
    drift: apply(carry, negated(loaded)),
    force: apply(stiffness, negated(loaded), loaded.slice(3)),
  };
  for (let step = 0; step < doublings; step++) slab = doubled(slab);
  return slab;
}

interface System {
  wave: Wave;
  compliance: number[];
  /** The membrane stiffness on (U, V): uu, uv, vv. */
  membrane: number[];
  /** What σzz adds to X′ and Y′, and what U and V take from W′. */
  coupling: number[];
  /** A bound on the eigenvalues. */
  fastestGrowth: number;
}

function systemOf({ reduced, poisson, compliance }: Medium, wave: Wave): System {
  const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const [ofU, ofV] = wave.strains;
  const membrane = [
    dot(ofU, apply(reduced, ofU)),
    dot(ofU, apply(reduced, ofV)),
    dot(ofV, apply(reduced, ofV)),
  ];
  const coupling = [dot(ofU, poisson), dot(ofV, poisson)];
  const softest = Math.max(compliance[0] + compliance[2], compliance[3]);
  const direct = wave.p + wave.q + Math.abs(coupling[0]) + Math.abs(coupling[1]);
  return {
    wave,
    compliance,
    membrane,
    coupling,
    fastestGrowth: Math.sqrt((membrane[0] + membrane[2]) * softest) + direct,
  };
}

/** Σ_k (h M)^k s · first! / (first + k)!, where s′ = M s are the equations of elasticity for s = (U, V, W, X, Y, Z). */
function taylorSum(
  { wave, compliance, membrane, coupling }: System,
  start: number[],
  h: number,
  first: number,
): number[] {
  let [u, v, w, x, y, z] = start;
  for (let k = TAYLOR_TERMS; k > 0; k--) {
    const step = h / (first + k);
    const slopeU = compliance[0] * x + compliance[1] * y - wave.p * w;
    const slopeV = compliance[1] * x + compliance[2] * y - wave.q * w;
    const slopeW = compliance[3] * z - coupling[0] * u - coupling[1] * v;
    const slopeX = membrane[0] * u + membrane[1] * v + coupling[0] * z;
    const slopeY = membrane[1] * u + membrane[2] * v + coupling[1] * z;
    const slopeZ = wave.p * x + wave.q * y;
    u = start[0] + step * slopeU;
    v = start[1] + step * slopeV;
    w = start[2] + step * slopeW;
    x = start[3] + step * slopeX;
    y = start[4] + step * slopeY;
    z = start[5] + step * slopeZ;
  }
  return [u, v, w, x, y, z];
}
