import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { checkCase } from '../../src/solve/check';
import { decodeText } from '../../src/case/decode';
import { filesBeside } from '../../src/files/beside';
import { caseText, expectOneFault, read, snapshot } from './cases';

const FILES = ['examples', 'media/templates'].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.pgd'))
    .map((name) => join(folder, name)),
);

const outsideTitle = (change) => (text) => text.replace(/^(?!title:).*$/gm, change);
const utf16 = (text) => Buffer.from(text, 'utf16le');

const WAYS = {
  'a byte-order mark and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'UTF-16, big-endian': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'Windows-1252': (text) => Buffer.from(text.replace(/#.*/g, '# é'), 'latin1'),
  'a tab for each level': (text) => text.replace(/^( {2})+/gm, (indent) => '\t'.repeat(indent.length / 2)),
  'tabs after colons and at line ends': outsideTitle((line) => `${line.replaceAll(': ', ':\t')}\t`),
  'no space after colons and commas': outsideTitle((line) =>
    line.replace(/: (?=[\w{[])/g, ':').replace(/, (?=\w+:)/g, ','),
  ),
  'no-break spaces': outsideTitle((line) => line.replaceAll(' ', '\u00a0')),
  'pasted minus signs': outsideTitle((line) => line.replaceAll('-', '−')),
  'keywords in capitals': outsideTitle((line) =>
    line.replace(
      /\b(shape|strip|rectangle|clamped|simple|face|(?<=: )top|plyThickness|supports|mm|GPa|block)\b(?![.=-])/g,
      (word) => word.toUpperCase(),
    ),
  ),
  'unquoted layups': (text) => text.replace(/layup: ["'](.*?)["']/g, 'layup: $1'),
  'document markers and no last line break': (text) => `%YAML 1.2\n---\n${text.trimEnd()}`,
  JSON: (text) => JSON.stringify(parse(text)),
  'JSON indented with tabs': (text) => JSON.stringify(parse(text), null, '\t'),
};

describe.each(FILES)('%s', (file) => {
  const text = readFileSync(file, 'utf8');
  const options = { readFile: filesBeside(dirname(file)) };
  const essence = (source) => {
    const model = read(source, options);
    return snapshot(model.geometry.mesh ? { ...model, geometry: model.geometry.file } : model);
  };

  test('has no fault', () => expect(checkCase(text, options).diagnostics).toEqual([]));

  test('is the same case however it is saved', () => {
    const clean = essence(text);
    for (const [way, save] of Object.entries(WAYS))
      expect(essence(decodeText(Buffer.from(save(text)))), way).toEqual(clean);
  });
});

test('one byte of Windows-1252 does not spoil a UTF-8 file', () => {
  expect(decodeText(Buffer.concat([Buffer.from('±45° − ν'), Buffer.of(0xe9)]))).toBe('±45° − νé');
});

test('Windows-1252 is not taken for Latin-1', () => {
  expect(decodeText(Uint8Array.of(0x96, 0x34, 0x35, 0xb0, 0x80, 0x93))).toBe('–45°€“');
});

test.each([
  ['Panel: test 1, rev. B', 'Panel: test 1, rev. B'],
  ['[0/90]s plate {draft} # note', '[0/90]s plate {draft}'],
  ["Pagano's plate (a, b)", "Pagano's plate (a, b)"],
  ['007', '007'],
  ['*Draft* "A" panel', '*Draft* "A" panel'],
  ['"A" panel', '"A" panel'],
  ['"a \\"b\\""', 'a "b"'],
  ['|\n  key:value (a,b)\n  [0]s', 'key:value (a,b)\n[0]s'],
])('the title %s stays text', (written, title) => expect(read({ title: written }).title).toBe(title));

test('faults are placed in the text as it was given', () => {
  const text = `\ufeff${caseText({ layers: '\n\t- material:carbon\n\t\tthickness:-4' })}`.replaceAll(
    '\n',
    '\r\n',
  );
  expectOneFault(text, /«-4»/);
});

test('tabs whose width would change the meaning are refused', () => {
  expectOneFault(caseText({ parameters: '\n    a:\n\tb: 1' }), /Tabs and spaces/);
});
