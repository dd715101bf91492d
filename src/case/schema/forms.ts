import { listed } from '../spelling';
import type { Field } from './field';
import type { Form } from './spec';

/** The forms that best fit the keys given. `selector` is the keyword that picks a form, where one does. */
export function fittingForms(forms: Form[], given: string[], selector?: string): Form[] {
  if (forms[0].when) return forms.filter(({ when }) => selector === undefined || when === selector);
  const misfits = forms.map((form) => given.filter((key) => !keysOf(form).includes(key)).length);
  return forms.filter((_, i) => misfits[i] === Math.min(...misfits));
}

export function keysOf(form: Form): string[] {
  return [...form.required, ...(form.optional ?? [])];
}

/** The form that a section takes. Each key that does not go with it is reported. */
export function chooseForm(
  field: Field,
  forms: Form[],
  given: string[],
  selector?: string,
): Form | undefined {
  if (forms[0].when && !selector) return undefined;
  // Between forms that fit equally ill, the keys that were written first decide, and then which of them lacks none.
  const fitsUpTo = (form: Form): number => [...given, ''].findIndex((key) => !keysOf(form).includes(key));
  const rank = (form: Form): number =>
    2 * fitsUpTo(form) + Number(form.required.every((key) => given.includes(key)));
  const form = fittingForms(forms, given, selector).reduce((a, b) => (rank(b) > rank(a) ? b : a));
  for (const child of field.entries.filter(({ name }) => !keysOf(form).includes(name))) {
    // A spare dimension changes nothing, and lets a study vary the shape. Any other spare key means a different case.
    const harmless = form.when !== undefined && child.spec.kind === 'quantity';
    const takes = `A${/^[aeiou]/.test(form.name) ? 'n' : ''} ${form.name} takes ${listed(keysOf(form), 'and')}`;
    const message = harmless
      ? `${takes}, so ${child.name} has no effect on it.`
      : `${takes}, but not ${child.name}.`;
    child.report(harmless ? 'warning' : 'error', message, child.key!.span);
  }
  return form;
}
