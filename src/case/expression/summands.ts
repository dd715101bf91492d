// A formula as a sum of multiples of simpler ones, which is how load cases are found to share their loads.
import { multiply } from '../../numerics/interval';
import type { Value } from './compile';

/** `shape` times `amount`. Shapes with the same key are the same function; the constant 1 has an empty key. */
export interface Summand {
  key: string;
  amount: number;
  shape: Pick<Value, 'at' | 'over' | 'variables'>;
}

const MOST_SUMMANDS = 8;
const UNIT: Summand['shape'] = { at: () => 1, over: () => [1, 1], variables: [] };

export function constantSummands(amount: number): Summand[] {
  return [{ key: '', amount, shape: UNIT }];
}

/** The summands of an operation's result. `whole` is that result. */
export function summandsOf(name: string, operands: Summand[][], whole: Summand['shape']): Summand[] {
  const [a, b] = operands;
  const scaled = (list: Summand[], factor: number): Summand[] =>
    list.map((one) => ({ ...one, amount: factor * one.amount }));
  const isConstant = (list: Summand[]): boolean => list.length === 1 && list[0].key === '';
  if ((name === '+' || name === '-') && a.length + b.length <= MOST_SUMMANDS)
    return [...a, ...scaled(b, name === '+' ? 1 : -1)];
  if (name === '*' && isConstant(a)) return scaled(b, a[0].amount);
  if (name === '*' && isConstant(b)) return scaled(a, b[0].amount);
  if (name === '/' && isConstant(b)) return scaled(a, 1 / b[0].amount);

  // A product gives up the leading amount of each factor.
  const leads = operands.map(
    (operand, k) => ((name === '*' || (name === '/' && k === 0)) && operand[0].amount) || 1,
  );
  const amount = leads.reduce((product, lead) => product * lead);
  const written = operands.map((operand, k) =>
    operand.map((one) => `${(one.amount / leads[k]).toPrecision(14)}${one.key}`).join('+'),
  );
  const shape: Summand['shape'] =
    amount === 1
      ? whole
      : {
          at: (x, y, z, zeta) => whole.at(x, y, z, zeta) / amount,
          over: (ranges) => multiply(whole.over(ranges), [1 / amount, 1 / amount]),
          variables: whole.variables,
        };
  return [{ key: `[${name} ${written.join()}]`, amount, shape }];
}
