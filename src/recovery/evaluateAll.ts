import { type Address, heap, kernels } from '../linalg/heap';
import type { GridCalculus, Runs } from './gridCalculus';
import type { PlaneFunction, RegionValues } from './planeFunction';

/** Up to this order, an element runs out of derivatives, and has to take them from the averaged values. */
const LOW_ORDER = 3;

const regions = new WeakMap<Float64Array, Runs>();

/** Whether a plane is known to be zero in a run of points. */
export function isAbsent(plane: Float64Array, first: number, count: number): boolean {
  const region = regions.get(plane);
  if (!region) return false;
  for (let k = 0; k < region.length; k++)
    if (region[k].first < first + count && region[k].first + region[k].count > first) return false;
  return true;
}

/** The functions' values on the grid. They share one buffer, whose pages take no memory where nothing is written. */
export function evaluateAll(calculus: GridCalculus, functions: PlaneFunction[]): Float64Array[] {
  const { length } = calculus.nodes.connectivity;
  const all = new Float64Array(functions.length * length);
  const planes = functions.map((_, k) => all.subarray(k * length, (k + 1) * length));
  const byRoot = new Map<PlaneFunction, number[]>();
  functions.forEach(({ root }, k) => byRoot.get(root)?.push(k) ?? byRoot.set(root, [k]));
  heap.scoped(() => {
    const connectivity = heap.storeIntegers(calculus.nodes.connectivity);
    const weights = new Map<Float64Array, Address>();
    for (let recipe of functions) {
      for (; 'of' in recipe.source; recipe = recipe.source.of)
        if ('weights' in recipe.source && !weights.has(recipe.source.weights))
          weights.set(recipe.source.weights, heap.store(recipe.source.weights));
    }
    for (const indices of byRoot.values()) {
      heap.scoped(() => {
        const evaluator = new Evaluator(calculus, connectivity, weights);
        for (const k of indices) {
          const { source } = functions[k];
          if ('parts' in source) {
            regions.set(planes[k], spread(source.parts, planes[k]));
            continue;
          }
          const region = 'weights' in source ? calculus.where(source.weights) : calculus.whole;
          const at = evaluator.values(functions[k], calculus.whole);
          for (const { first, count } of region)
            planes[k].set(heap.words.subarray(at + first, at + first + count), first);
          regions.set(planes[k], region);
        }
      });
    }
  });
  return planes;
}

/** Writes some parts into a function on the whole grid, and returns where they lie. */
function spread(parts: RegionValues[], plane: Float64Array): Runs {
  for (const { region, values } of parts) {
    let taken = 0;
    for (const { first, count } of region) plane.set(values.subarray(taken, (taken += count)), first);
  }
  return parts.flatMap(({ region }) => region);
}

type Known = Map<PlaneFunction, Map<Runs, Address>>;

/** Computes the functions of one root on the heap, each once. */
class Evaluator {
  private readonly averaged: Known = new Map();
  private readonly unaveraged: Known = new Map();

  constructor(
    private readonly calculus: GridCalculus,
    private readonly connectivity: Address,
    private readonly weights: Map<Float64Array, Address>,
  ) {}

  values(recipe: PlaneFunction, region: Runs): Address {
    if (!recipe.smooth || 'nodal' in recipe.source) return this.raw(recipe, region);
    return this.once(this.averaged, recipe, region, () =>
      this.calculus.average(this.raw(recipe, region), region),
    );
  }

  private raw(recipe: PlaneFunction, region: Runs): Address {
    const { calculus } = this;
    const { source } = recipe;
    const { length } = calculus.nodes.connectivity;
    const isLow = calculus.nodes.grid.order <= LOW_ORDER;
    return this.once(this.unaveraged, recipe, 'axis' in source ? region : calculus.whole, () => {
      if ('at' in source) return source.at;
      if ('values' in source) return heap.store(source.values);
      if ('parts' in source) {
        const result = heap.zeros(length);
        spread(source.parts, heap.words.subarray(result));
        return result;
      }
      if ('axis' in source) {
        const from = isLow ? this.values(source.of, region) : this.raw(source.of, region);
        return calculus.differentiate(from, source.axis, region);
      }
      if ('nodal' in source) {
        const result = heap.allocate(length);
        kernels.gatherNodes(0, length, this.connectivity, 1, heap.store(source.nodal), 0, result, 0);
        return result;
      }
      // The weights are continuous, and vanish where an average has no element on its other side. At a low order, the averages are differentiated.
      const support = calculus.where(source.weights);
      const from = this.values(source.of, source.isContinuous && !isLow ? support : calculus.whole);
      const [result, weights] = [heap.zeros(length), this.weights.get(source.weights)!];
      for (const { first, count } of support)
        kernels.multiplyEntries(count, from + first, weights + first, result + first);
      return result;
    });
  }

  private once(known: Known, recipe: PlaneFunction, region: Runs, find: () => Address): Address {
    const found = known.get(recipe) ?? known.set(recipe, new Map()).get(recipe)!;
    return found.get(this.calculus.whole) ?? found.get(region) ?? found.set(region, find()).get(region)!;
  }
}
