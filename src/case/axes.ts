import { type Bends, Frame } from '../geometry/bends';
import type { Distribution, Load } from './case';

/** A load with its vector in the local axes. */
export function inLocalAxes(load: Load, bends?: Bends): Load {
  if (!load.isGlobal || !bends) return load;
  if (load.kind === 'force')
    return { ...load, isGlobal: false, force: new Frame(bends, load.at).toLocal(load.force) };
  const turning = [bends.axis, 2].flatMap((axis) => load.vector[axis] ?? []);
  const turned = (axis: number): Distribution => ({
    at: (x, y, z) =>
      new Frame(bends, [x, y]).toLocal(load.vector.map((part) => part?.at(x, y, z) ?? 0))[axis],
    // They tell where the load is narrow, which is all that they are asked for.
    bounds: turning.find(({ variesInPlane, variesWithZ }) => variesInPlane || variesWithZ)?.bounds,
    variesInPlane: true,
    variesWithZ: turning.some(({ variesWithZ }) => variesWithZ),
    path: turning[0].path,
  });
  const vector = [0, 1, 2].map((axis) =>
    axis === 1 - bends.axis || turning.length === 0 ? load.vector[axis] : turned(axis),
  );
  return { ...load, isGlobal: false, vector };
}
