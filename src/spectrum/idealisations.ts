import type { Fault } from '../base/fault';
import type { Case, Spectrum } from '../case/case';

/** Where the model itself may hide the lowest value of the real part. */
export function idealisations(
  kind: Spectrum,
  { supports, loads, vibration }: Case,
  hasUnstableRotation: boolean,
): Fault[] {
  const faults: Fault[] = [];
  const mirror = supports.find(({ condition }) => condition === 'symmetry');
  if (mirror) {
    const message = `A "symmetry" edge allows only symmetric modes, so the ${kind} of the whole part may have lower values. Model all of it to be sure.`;
    faults.push({ message, path: mirror.path });
  }
  if (hasUnstableRotation) {
    const message = `The supports let the part turn out of its plane, and the loads drive that turn, however small they are. The ${kind} values leave it out: add a support if nothing stops it.`;
    faults.push({ message, path: ['supports'] });
  }
  const isConstrained = (edge: string): boolean =>
    supports.some(
      ({ condition, ...support }) =>
        support.edge === edge &&
        (typeof condition === 'object' ? condition.uz !== undefined : condition !== 'symmetry'),
    );
  const follower = loads.find((load) => load.kind === 'edge pressure' && !isConstrained(load.edge));
  if (follower && (kind === 'buckling' || vibration?.prestress)) {
    const message = `This pressure turns with its edge, which is free to deflect. A load that keeps its direction can buckle the part far sooner: for that, use "force" or "traction".`;
    faults.push({ message, path: follower.path });
  }
  return faults;
}
