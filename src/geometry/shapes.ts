import type { Point, QuadMesh } from './quadMesh';

export interface Box {
  x: [number, number];
  y: [number, number];
}

export type Hole = { x: number; y: number; radius: number } | { points: Point[] };

export type Geometry =
  | { shape: 'strip'; length: number }
  | { shape: 'rectangle'; length: number; width: number; holes: Hole[] }
  | { shape: 'disc'; radius: number; holes: Hole[] }
  | { shape: 'polygon'; points: Point[]; holes: Hole[] }
  | { shape: 'mesh'; file: string; mesh: QuadMesh };
