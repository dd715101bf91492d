import type { GridCalculus } from './gridCalculus';

/** An in-plane function on the grid, or one of its derivatives. Nothing is computed until its values are asked for. */
export class PlaneFunction {
  private readonly derivatives: (PlaneFunction | undefined)[] = [];
  private own?: Float64Array;
  private averaged?: Float64Array;
  private masked?: { elements: Uint8Array; plane: PlaneFunction };

  /** `smooth` says that the true function is continuous, so that its values may be averaged between elements. */
  constructor(
    private readonly calculus: GridCalculus,
    private readonly source: Float64Array | { of: PlaneFunction; axis: number },
    private readonly smooth: boolean,
  ) {}

  derivative(axis: number): PlaneFunction {
    // ∂x ∂y is kept as ∂y ∂x, so that each mixed derivative exists once.
    if (axis === 0 && 'of' in this.source && this.source.axis === 1)
      return this.source.of.derivative(0).derivative(1);
    return (this.derivatives[axis] ??= new PlaneFunction(this.calculus, { of: this, axis }, this.smooth));
  }

  /** The same function in the marked elements, and zero in the rest. */
  within(elements: Uint8Array): PlaneFunction {
    if (this.masked?.elements !== elements) {
      const values = this.averaged?.slice() ?? this.fresh();
      const count = values.length / elements.length;
      elements.forEach((marked, element) => marked || values.fill(0, element * count, (element + 1) * count));
      this.masked = { elements, plane: this.calculus.fromGrid(values) };
    }
    return this.masked.plane;
  }

  values(): Float64Array {
    return 'of' in this.source ? (this.averaged ??= this.fresh()) : this.source;
  }

  /** The values in a new array, keeping nothing: most derivatives are wanted only once. */
  private fresh(): Float64Array {
    const values = this.own?.slice() ?? this.derive();
    return this.smooth && 'of' in this.source ? this.calculus.average(values) : values;
  }

  /** A low order runs out of derivatives within an element, and has to take them from the averaged values. */
  private derive(): Float64Array {
    if (!('of' in this.source)) return this.source.slice();
    const { of, axis } = this.source;
    const fromAverage = this.calculus.nodes.grid.order <= 3 || !('of' in of.source);
    return this.calculus.differentiate(fromAverage ? of.values() : (of.own ??= of.derive()), axis);
  }
}
