import { ThicknessSpace } from '../../section/thicknessSpace';
import { type Model, newTerm } from '../model/model';
import type { Monitor } from './monitor';
import { solvePlaneExactly } from '../solve/planeSolve';
import type { ModeTag, Term } from '../model/terms';

/** Layerwise finite elements: the in-plane solve with the whole thickness basis. */
export function solveDirect(model: Model, monitor: Monitor): Term[] {
  const { space, families } = model;
  const terms: Term[] = [];
  for (let index = 0; index < space.size; index++) {
    if (index === ThicknessSpace.UNUSED) continue;
    const mode: ModeTag = { kind: 'layerwise', label: `Thickness function ${Math.max(1, index)}` };
    const thickness = new Float64Array(space.size);
    thickness[index] = 1;
    terms.push(
      ...families.map((family) => newTerm(model, family, mode, index === 0 ? undefined : thickness)),
    );
  }
  monitor.report('Factorising the layerwise system');
  monitor.check(solvePlaneExactly(model, terms));
  return terms;
}
