import type { Study } from '../case/case';
import { type ParseOptions, readCase } from '../case/parse';

/** Reads the case with each geometry that the study tries, so that `readFile` is asked for every mesh that a point needs. */
export function readVariedMeshes(text: string, options: ParseOptions, { variables, reference }: Study): void {
  const settings = [
    ...variables.flatMap(({ name, values }) => values.map((value) => [name, value] as const)),
    ...Object.entries(reference ?? {}),
  ];
  for (const [name, value] of settings) {
    if (/^geometry(\.file)?$/i.test(name))
      readCase(text, { ...options, set: { ...options.set, [name]: value } });
  }
}
