import { expect } from 'vitest';
import { parseCase } from '../../src/case/parse';

const STRIP = {
  units: 'mm',
  geometry: '{shape: strip, length: 40}',
  materials: '\n  carbon: {E1: 140000, E2: 10000, G12: 5000, nu12: 0.3, nu23: 0.25}',
  layers: '\n  - {material: carbon, thickness: 4}',
  supports: '{all: simple}',
  loads: '\n  - {face: top, pressure: 0.1}',
};

export const PLATE = { geometry: '{shape: rectangle, length: 40, width: 20}' };

/** A sound strip, with some sections replaced, added or (as null) left out. */
export function caseText(sections = {}) {
  return Object.entries({ ...STRIP, ...sections })
    .filter(([, value]) => value !== null)
    .map(([name, value]) => `${name}:${String(value).startsWith('\n') ? '' : ' '}${value}\n`)
    .join('');
}

export function read(text, options?) {
  const parsed = parseCase(typeof text === 'string' ? text : caseText(text), options);
  expect(
    parsed.diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message),
  ).toEqual([]);
  return parsed.case!;
}

/** Each diagnostic as "severity «underlined text» message". */
export function faults(source, options?) {
  const text = typeof source === 'string' ? source : caseText(source);
  return parseCase(text, options).diagnostics.map(
    ({ severity, range, message }) => `${severity} «${text.slice(range.start, range.end)}» ${message}`,
  );
}

export function expectOneFault(source, pattern, options?) {
  expect(faults(source, options)).toEqual([expect.stringMatching(pattern)]);
}

export function applyEdits(text, edits) {
  return [...edits]
    .sort((a, b) => b.start - a.start)
    .reduce((edited, edit) => edited.slice(0, edit.start) + edit.text + edited.slice(edit.end), text);
}

/** A case as plain data, with each formula sampled. */
export function snapshot(model) {
  return JSON.parse(
    JSON.stringify(model, (key, value) => {
      if (typeof value !== 'function') return value;
      return key === 'stiffness' ? [...value(0.3)] : value(0.37, 0.21, 0.01);
    }),
  );
}
