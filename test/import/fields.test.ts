// Every field that is present in a file is either used or reported.
import { describe, expect, test } from 'vitest';
import { convert, imported, LAMINA, refusal, TAPE } from './support';

/** What an import gives: its refusal, or its case, which lists the warnings too. */
const outcome = (file) => (refusal(file) === 'accepted' ? convert(file).text : refusal(file));

/** The fields, as "line:field", in which another number changes nothing. Each line is tried to its eighth field of data. */
function fieldsWithoutEffect(lines, first, isData = () => true) {
  const original = outcome(lines.join('\n'));
  return lines.flatMap((line, row) =>
    [0, 1, 2, 3, 4, 5, 6, 7].flatMap((offset) => {
      if (!isData(line)) return [];
      const cells = line.split(',');
      cells[first + offset] = '37';
      const changed = lines.with(row, Array.from(cells, (cell) => cell ?? '').join());
      return outcome(changed.join('\n')) === original ? [`${row + 1}:${offset + 1}`] : [];
    }),
  );
}

describe('a number in any field changes the case, or gives a warning or an error', () => {
  const lamina = [TAPE.trim(), ',,,,2000.,1200.,60.,200.,90.', ',0.', ',0.'];
  const solid = ['MAT11,7,1.4+5,1.+4,1.+4,.3,.3,.45,5.+3', ',5.+3,3400.,1.6-9,1.-6,2.-5', ',0.'];
  const limits = ['MATF,7', ',CRI,PUCK,2000.,1200.,60.,200.,90.', ',0.'];

  // The exceptions are labels: a ply's global number, and the id of the only PCOMPP.
  test.each([
    ['PCOMP and MAT8', ['PCOMP,1', ',7,.5,0.', ...lamina], []],
    ['PCOMPG and MAT1', ['PCOMPG,1', ',1,7,.5,0.', 'MAT1,7,7.+4,,.3,2.7-9', ',300.', ',0.'], ['2:1']],
    ['PCOMPS, MAT11 and MATF', ['PCOMPS,1', ',1,7,.5,0.', ...solid, ...limits], ['2:1']],
    ['STACK', ['PCOMPP,1', 'STACK,1,,5', 'PLY,5,7,.5,0.,YES', ...lamina], ['1:1', '3:5']],
  ])('%s', (_, lines, labels) => expect(fieldsWithoutEffect(lines, 1)).toEqual(labels));

  test('Abaqus', () => {
    const lines = [
      ...['*Shell Section, elset=a, composite, orientation=O', '0.5, 3, Tape, 10., Ply-1'],
      ...['*Orientation, name=O', '1, 1, 0, -1, 1, 0', '3, 20', ...LAMINA.trim().split('\n')],
      ...['*Density', '1.6e-9', '*Expansion, type=ORTHO', '1e-6, 2e-5', '*Plastic', '300'],
      ...['*Fail Stress', '2000, -1200, 60, -200, 90'],
    ];
    // The count of integration points, the ply's label, and the point b, which here only moves within the XY plane.
    expect(fieldsWithoutEffect(lines, 0, (line) => !line.startsWith('*'))).toEqual(['2:2', '2:5', '4:5']);
  });
});

test.each([
  [
    `PLY,1,7,.25,0.,YES,,4\n,1\nSTACK,1,,1\nDRAPE,4\n,ELEM,1,1.2,15.\n${TAPE}`,
    /^1: .*DID = "4" \(a DRAPE table/,
  ],
  [`PCOMP,1\n,7,.5\n${TAPE},,,120.\n`, /^4: Left out of MAT8 7: TREF = "120."/],
  [`PARAM,UNITSYS,SLUG-FURLONG\nPCOMP,1\n,7,.5\n${TAPE}`, /^1: UNITSYS = "SLUG-FURLONG" is not a known/],
  [`*Shell Section, elset=a, composite, poisson=0.4\n1,,Tape\n${LAMINA}`, /^1: .*POISSON = "0.4"/],
  [
    `*Shell Section, elset=a, composite\n1,,Tape\n${LAMINA}*Density\n1e-9\n*Density\n2e-9\n`,
    /\*Density on line 6, which a later/,
  ],
  ['material,t,angle,E,nu,\na,1,0,70000,0.3,damaged', /^2: .*no heading: "damaged"/],
  ['material,t,angle,E,nu,G13\na,1,0,70000,0.3,20', /^2: Left out of a: G13\./],
  ['material,t,angle,E,nu,alpha3\na,1,0,70000,0.3,1e-5', /^2: Left out of a: alpha3\./],
  ['material,t,angle,Xt\ncarbon,1,0,900', /^2: Left out of carbon: Xt\./],
  ['ply,material,t,angle,E,nu\n1-4,a,1,0,70000,0.3', /^2: A label such as 1-4 may represent several plies/],
])('%j is warned of', (file, pattern) => expect(imported(file).warnings).toMatch(pattern));

test('where there are too many warnings, the last one says so', () => {
  const rows = Array.from({ length: 300 }, (_, k) => `note ${k}\n`).join('');
  expect(convert(`material,t,angle\ncarbon,1,0\n${rows}`).warnings.at(-1).message).toMatch(
    /too many to show/,
  );
});
