import type { Path } from '../base/fault';
import type { Point } from '../geometry/quadMesh';
import type { Geometry, Patch } from '../geometry/shapes';
import type { Interval } from '../numerics/interval';

/** A checked case. Every number is in the case's units, and every expression is evaluated or compiled. */
export interface Case {
  title: string;
  units: UnitSystem;
  geometry: Geometry;
  /** Bottom to top, from z = -thickness / 2. */
  plies: Ply[];
  thickness: number;
  /** One for each edge that is constrained, with `all` expanded. */
  supports: Support[];
  loads: Load[];
  probes: Probe[];
  mesh: MeshSettings;
  solver: SolverSettings;
  /** The distance over which stresses beside a singular edge are averaged for the strength verdict. */
  averagingDistance?: number;
  /** What lies within these distances of these edges is left out of the verdict. */
  ignored?: { edge: string; distance: number }[];
}

export type UnitSystem = 'm' | 'mm' | 'in';

export type Strengths = Record<'Xt' | 'Xc' | 'Yt' | 'Yc' | 'Zt' | 'Zc' | 'S12' | 'S13' | 'S23', number>;

export interface Material {
  name: string;
  /** Row-major 6 × 6 in material axes, in the order 11, 22, 33, 23, 13, 12, with engineering shear. */
  stiffness: (zeta: number) => Float64Array;
  graded: boolean;
  strength?: Strengths;
  yield?: number;
}

export interface Ply {
  material: Material;
  /** Degrees from x toward y. */
  angle: number;
  bottom: number;
  top: number;
  /** The material's zeta at the ply's bottom and top: the plies of one layup share the range 0 to 1. */
  zeta: [number, number];
  /** Index in the case's `layers`. */
  layer: number;
}

export type Condition =
  'clamped' | 'simple' | 'simple-soft' | 'symmetry' | { ux?: number; uy?: number; uz?: number };

export interface Support {
  edge: string;
  condition: Condition;
  path: Path;
}

/** A load's intensity. It may be NaN or infinite somewhere; whoever integrates it reports that at `path`. */
export interface Distribution {
  at: (x: number, y: number, z: number) => number;
  /** Holds every value that it takes in a box. Without it, samples are trusted. */
  bounds?: (x: Interval, y: Interval, z: Interval) => Interval;
  variesInPlane: boolean;
  variesWithZ: boolean;
  path: Path;
}

/** Components along x, y and z; one that is left out is zero. */
export type LoadVector = [Distribution | undefined, Distribution | undefined, Distribution | undefined];

export type Face = 'top' | 'bottom';

export function heightOfFace(face: Face, thickness: number): number {
  return (face === 'top' ? thickness : -thickness) / 2;
}

/** A pressure is a traction along z here, and `face: both` is two loads. A patch's open range is ±Infinity. */
export type Load = { path: Path } & (
  | { kind: 'traction'; face: Face; vector: LoadVector; patch?: Patch }
  | { kind: 'force'; face: Face; force: [number, number, number]; at: Point }
  | { kind: 'body'; vector: LoadVector }
  | { kind: 'edge'; edge: string; vector: LoadVector }
);

export interface Probe {
  name: string;
  x: number;
  /** Zero on a strip. */
  y: number;
  z: number;
  side: 'above' | 'below';
}

export interface MeshSettings {
  elements?: [number, number];
  size?: number;
  order?: number;
  /** Element sizes from the edge inward, in thicknesses: `false` is [] and `true` is [0.1, 0.9]. */
  boundaryLayer?: number[];
  integration: 'selective' | 'full';
  thicknessOrder?: number;
  thicknessElements?: number;
}

export type Method =
  'auto' | 'block' | 'greedy' | 'direct' | 'kirchhoff' | 'asymptotic' | 'first-mode-limit' | 'exact';

export interface SolverSettings {
  method: Method;
  tolerance: number;
  /** Greedy modes: 0 by default after `block`, 1 by default for `greedy`. */
  modes: number;
  correctors: 'auto' | number;
  fixedPointTolerance: number;
  maxIterations: number;
  maxModes: number;
}

export type Setting = string | number | boolean;

export interface StudyVariable {
  name: string;
  values: Setting[];
  scale: 'linear' | 'log';
}

/** A case's `study` section, with its ranges expanded. */
export interface Study {
  variables: StudyVariable[];
  reference?: Record<string, Setting>;
  /** What the columns of its table depend on. A strip's energy is per unit width. */
  units: UnitSystem;
  strip: boolean;
  probes: string[];
}
