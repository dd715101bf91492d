import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readCase } from '../../src/case/parse';
import { CASE } from '../../src/case/schema/case';
import { wordsOf } from '../../src/case/schema/spec';
import { fileLink, lenses, probeHints } from '../../src/language/annotations';
import { hover } from '../../src/language/hover';
import { definition, rename } from '../../src/language/names';
import { foldingSpans, outline } from '../../src/language/outline';
import { TEMPLATES } from '../../src/language/templates';
import { solve } from '../../src/solve/solve';
import { applyEdits, caseText, read } from '../case/cases';

function at(sections) {
  const marked = caseText(sections);
  const text = marked.replace('|', '');
  return { text, reading: readCase(text), offset: marked.indexOf('|') };
}

describe('hover', () => {
  const shown = (sections) =>
    hover(at(sections).reading, at(sections).offset).markdown.replaceAll('&emsp;', '');

  test.each([
    [{ loads: '[{face: top, pre|ssure: 1 bar}]' }, /pushes into the face.*Unit: MPa.*0.1 MPa/s],
    [{ units: 'in', loads: '[{face: top, fo|rce: {z: 1}, at: {x: 1}}]' }, /Unit: lbf\/in/],
    [{ solver: '{tol|erance: 0.1}' }, /Default: `0.01`/],
    [{ supports: '{all: sim|ple}' }, /along the edge/],
    [{ probes: '{a: {x: length |/ 8}}' }, /x = \*\*5 mm/],
    [{ parameters: '{t: 1 cm}', probes: '{a: {x: 2 * |t}}' }, /t = \*\*10 mm.*x = \*\*20 mm/s],
    [{ probes: '{a: {x: 1, z: thi|ckness / 2}}' }, /thickness = \*\*4 mm/],
    [{ loads: '[{face: top, pressure: si|n(x)}]' }, /Sine.*varies with x/s],
    [{ layers: '[{material: car|bon, thickness: 1}]' }, /orthotropic/],
  ])('%j', (sections, pattern) => expect(shown(sections)).toMatch(pattern));

  test('a layup shows its plies, thickness and ABD matrix', () => {
    // With no Poisson coupling: A11 = E1 + E2, B11 = (E2 - E1) / 2, D11 = (E1 + E2) / 3 for two plies of thickness 1.
    const materials = '{m: {E1: 5000, E2: 1000, G12: 300, nu12: 0, nu23: 0}}';
    const markdown = shown({ materials, layers: '[{material: m, layup: [0|/90], plyThickness: 1}]' });
    expect(markdown).toMatch(/2 plies, 2 mm thick.*0°, 90°/s);
    expect(markdown).toContain('| **Nx** | 6000 | 0 | 0 | -2000 | 0 | 0 |');
    expect(markdown).toContain('| **Mx** | -2000 | 0 | 0 | 2000 | 0 | 0 |');
  });

  test('a name stays text', () => {
    expect(shown({ probes: '{"|![a](b)": {x: 1}}' })).toContain('\\!\\[a\\]\\(b\\)');
  });
});

describe('names', () => {
  const sections = (m, carbon) => ({
    parameters: `{${m}: 2, b: 3 m / ${m} * ${m}} # m`,
    materials: `{${carbon}: {E: 1 GPa * ${m}, nu: 0}}`,
    layers: `\n  - {material: "${carbon}", layup: [±${m}/0_${m}]s, plyThickness: '${m}'}\n  - {material: ${carbon}, plyThickness: 1, layup: ["${m}"]}`,
    study: `\n  vary:\n    ${m}: [1, 2]\n    materials.${carbon}.E: [1, 2 * ${m}]\n    layers.0.material: [${carbon}]\n  reference: {parameters.${m}: 3}`,
  });
  const text = caseText(sections('m', 'carbon'));
  const renamed = (word, name) => rename(readCase(text), text.indexOf(word), name);

  test('a rename reaches every use, and no unit, key or comment', () => {
    expect(applyEdits(text, renamed('m: 2', 'mass').edits)).toBe(caseText(sections('mass', 'carbon')));
    expect(applyEdits(text, renamed('carbon"', 'glass').edits)).toBe(caseText(sections('m', 'glass')));
  });

  test.each(['b', 'length', 'x', 'a b', '2a', ''])('a parameter cannot become "%s"', (name) => {
    expect(renamed('m: 2', name)).toHaveProperty('refusal');
  });

  test('a use leads to the definition', () => {
    expect(definition(readCase(text), text.indexOf('m/0')).start).toBe(text.indexOf('m: 2'));
  });
});

test('the outline and the folds follow the sections', () => {
  const text = caseText({ probes: '\n  a:\n    x: 1\n\n# the end' });
  const entries = outline(readCase(text)).map(({ name, children }) =>
    [name, ...children.map((child) => child.name)].join(' > '),
  );
  expect(entries).toEqual([
    'units',
    'geometry',
    'materials > carbon',
    'layers > 1: carbon',
    'supports > all',
    'loads > 1: pressure',
    'probes > a',
  ]);
  expect(
    foldingSpans(readCase(text))
      .map(({ start, end }) => text.slice(start, end))
      .slice(-2),
  ).toEqual(['probes:\n  a:\n    x: 1', 'a:\n    x: 1']);
});

test('lenses and links are where they belong', () => {
  const text = caseText({ geometry: '{shape: mesh, file: a\\b.msh}', study: '{vary: {title: [a]}}' });
  expect(lenses(readCase(text)).at(-1)).toMatchObject({ title: 'Run Study', offset: text.indexOf('study') });
  expect(fileLink(readCase(text)).path).toBe('a/b.msh');
});

test("a probe's result is shown on its line", () => {
  // w = 5 p L⁴ / (384 D) and σ = 6 (p L² / 8) / t², with D = E t³ / 12.
  const text = caseText({
    materials: '{carbon: {E: 1000, nu: 0}}',
    solver: '{method: kirchhoff}',
    probes: '\n  a: {x: 20, z: top} # note',
  });
  expect(probeHints(readCase(text), solve(read(text)).summary)).toMatchObject([
    { offset: text.indexOf(' # note'), label: 'uz -0.625 mm, sxx -7.5 MPa (no error bars)' },
  ]);
});

test.each(TEMPLATES)('the template $label is a case', ({ file }) => {
  const { probes, buckling, vibration } = read(readFileSync(file, 'utf8'));
  expect(probes[0] ?? buckling ?? vibration).toBeDefined();
});

test('the grammar colours every keyword of the schema', () => {
  const below = (spec) =>
    [...Object.values(spec.keys ?? {}), ...(spec.alternatives ?? []), spec.value, spec.item].filter(Boolean);
  const words = (spec) => [...Object.keys(wordsOf(spec)), ...below(spec).flatMap(words)];
  const { patterns } = JSON.parse(readFileSync('syntaxes/pgd.tmLanguage.json', 'utf8')).repository.value;
  const coloured = patterns.find(({ name }) => name?.startsWith('support.constant')).match.split(/[|:)]/);
  expect(words(CASE).filter((word) => word.length > 1 && !coloured.includes(word))).toEqual([]);
});
