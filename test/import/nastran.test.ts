import { describe, expect, test } from 'vitest';
import { imported, refusal, small, TAPE } from './support';

const TWO = [
  ['mat7', 0.125, 45],
  ['mat7', 0.25, -30],
];
const large = (lead, ...fields) =>
  `${lead.padEnd(8)}${fields.map((field) => String(field).padStart(16)).join('')}\n`;
const marked = (line, marker) => `${line.trimEnd().padEnd(72)}${marker}\n`;
const ONE_PLY = 'PCOMP,1\n,7,.5,0.\n';

describe('fields', () => {
  test.each([
    ['small fields', small('PCOMP', 1) + small('', 7, '.125', '45.', 'YES', 7, '.25', '-30.')],
    [
      'fields that touch',
      'PCOMP          1\n               7.125000045.00000     YES       72.5000-1-30.0000\n',
    ],
    [
      'numbers in columns 73 to 80',
      marked('PCOMP          1', '00000010') +
        marked(small('', 7, '.125', '45.', '', 7, '.25', '-30.'), '00000020, and a note'),
    ],
    [
      'markers',
      marked(small('PCOMP', 1), '+PC    1') + small('+PC    1', 7, '.125', '45.', '', 7, '.25', '-30.'),
    ],
    ['one ply to a line', small('PCOMP', 1) + small('+', 7, '.125', '45.') + small('+', '', '.25', '-30.')],
    ['tabs', 'PCOMP\t1\n\t7\t.125\t45.\t\t7\t.25\t-30.\n'],
    ['commas, with markers', 'pcomp, 1,,,,,,,,+A\n+A, 007, 1.25D-1, 4.5+1,, 7, .25, -30.\n'],
    ['commas that run on', 'PCOMP,1,,,,,,,,7,.125,45.,,7,.25,-30.\n'],
    [
      'large fields',
      large('PCOMP*', 1) + '*\n' + large('*', 7, '1.25E-01', '45.') + large('*', 7, '.25', '-30.'),
    ],
    [
      'a large line, then a small one',
      large('PCOMP*', 1) + small('+', 7, '.125', '45.', '', 7, '.25', '-30.'),
    ],
    ['large free fields', 'PCOMP*,1\n*,\n*,7,.125,45.\n*,7,.25,-30.\n'],
    [
      'comments and blank lines within',
      'PCOMP,1 $ skin, upper\n$ MID,T,THETA\n\n,7,.125,45.\n// more\n# ply,material,thickness,angle\n,7,.25,-30.\n',
    ],
    [
      'continuations that were sorted to the end',
      marked(small('PCOMP', 1), '+P1') +
        marked(small('CBAR', 1), '+B1') +
        small('+B1', 1, 2) +
        small('+P2', 7, '.25', '-30.') +
        marked(small('+P1', 7, '.125', '45.'), '+P2'),
    ],
    [
      'a deck around it',
      'SOL 101\nMATPRN KGG,,//\nCEND\nTITLE = PCOMP, test\nSET 1 = 1,2,\n        3,4\nBEGIN BULK\nGRID,1\nPCOMPG,1\n,11,7,.125,45.\n,12,7,.25,-30.\nCHEXA,1,1,1,2,3,4,5,6\n,7,8\n',
    ],
    ["OptiStruct's row of DS", 'PCOMPG,1\n,11,7,.125,45.\n,12,7,.25,-30.\n,1.0\n'],
    ['PLY and STACK', 'PLY,11,7,.125,45.,YES\n,1\nPLY,12,7,.25,-30.\n,1\nSTACK,1,,11,12\nPCOMPP,5\n'],
  ])('%s', (_, deck) => {
    const { plies, warnings } = imported(`${deck}${TAPE}ENDDATA\nPCOMP,2\n,7,1.\n`);
    expect([plies, warnings]).toEqual([TWO, '']);
  });

  const clean = `$ Zürich\nPCOMP,1\n,7,.125,45.,,7,.25,-30.\n${TAPE}`;
  test.each([
    ['CRLF and a DOS end mark', Buffer.from(`${clean.replaceAll('\n', '\r\n')}\x1a`)],
    ['CR', Buffer.from(clean.replaceAll('\n', '\r'))],
    ['a byte-order mark', Buffer.from(`\ufeff${clean.slice(clean.indexOf('P'))}`)],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['Latin-1', Buffer.from(clean, 'latin1')],
  ])('saved with %s', (_, bytes) => expect(imported(bytes).plies).toEqual(TWO));

  test.each([
    [small('PCOMP', 1) + small('', 7, '0,125', '45.'), /^2:9: .*decimal comma/],
    ['PCOMP 1 -.5\n 7 .125 45.\n', /^1:1: .*8 or 16 columns/],
    ['PCOMP,1,\n7,.125,45.\n', /^2:1: "7" starts neither/],
    ['PCOMP,1\n,7,.125,45.,7,.25,-30.\n', /^2:13: SOUT must be/],
    ['PCOMP,1\n,7,.1.25\n', /^2:4: The thickness must be a number/],
    ['PCOMP,1\n,7,-.1\n', /^2:2: .*negative/],
    ['PCOMP,1\n,7\n', /^2:2: This ply needs a thickness/],
    ['PCOMP,1\n,7,.1\n,,4\n', /^3:3: This reads as NRPT/],
    ['PCOMPG,1\n,1,7,.1\n,2.5\n', /^3:2: .*global number/],
    ['PCOMP,1\n', /^1:1: PCOMP 1 has no plies/],
    ['PCOMP\t1\n\t7\t0.125000000\t45.\n', /^2:\d+: .*wider than its field/],
    ...['SMEAR', 'MEM', 'BEND', 'SMCORE', 'SYSMEAR'].map((lam) => [
      `PCOMP,1,,,,,,,${lam}\n,7,.1\n`,
      new RegExp(`^1:15: .*LAM = ${lam}`),
    ]),
    ['PCOMP,1\n,2,.1\nMAT2,2,1.,0.,0.,1.,0.,1.\n', /^3:1: Material 2 is a MAT2/],
    [`${ONE_PLY}MAT1,7,7.+4,,.3\n`, /^4:1: MAT8 7 has the id of the MAT1 on line 3/],
    [`${ONE_PLY}PCOMP,1\n,7,.6\n`, /^3:1: PCOMP 1 has the id/],
    ['PCOMP,1\n,8,.1\nMAT8,8,1.+4,1.+4,1.2,1.+3\n', /^3:1: Poisson's ratio nu12/],
    ['PCOMP,1\n,8,.1\nMAT8,8,1.4+5,1.+4,.3\n', /^3:1: mat8 needs G12/],
    ['PSHELL,1,7,.1\n', /^1:1: The file has no stack/],
    [
      'PSOLID,1,7\nPSOLID,2,7\n',
      /^1:1: .*If each ply has elements and a section of its own.*import that table/,
    ],
    ['PCOMPLS,1\n,1,7,.1\n', /^1:1: PCOMPLS cannot be imported/],
    ['PCOMPS,1,0,14\n,1,7,.1\n', /^1:12: PSDIR must be/],
    [`PCOMP,1,,,,,,,SYM\n${',7,.1\n'.repeat(2501)}`, /limit is 5 000/],
  ])('refuses %j', (deck, pattern) => expect(refusal(deck + TAPE)).toMatch(pattern));
});

test('a stack is chosen by its id', () => {
  const deck = `${ONE_PLY}PCOMPG,20\n,1,7,.2,90.\n${TAPE}`;
  expect(imported(deck, { property: '20' }).plies).toEqual([['mat7', 0.2, 90]]);
  expect(refusal(deck)).toMatch(/2 stacks: 1 and 20. Choose one with --property/);
  expect(refusal(deck, { property: '2' })).toMatch(/no stack "2". It has 1 and 20/);
});

test.each(['HCS', 'FCS', 'ACS'])('with LAM = %s, the stack is as it is listed', (option) => {
  const { plies, warnings } = imported(`PCOMP,1,,,,,,,${option}\n,7,.125,45.,,7,.25,-30.\n${TAPE}`);
  expect(plies).toEqual(TWO);
  expect(warnings).toContain(`LAM = "${option}"`);
});

describe('PCOMPS', () => {
  const solid = 'PCOMPS,2,4,23\n,1,7,.125,45.,STRN,,YES\n,2,,.25,-30.\n';

  test('takes the nine constants of MAT11', () => {
    const found = imported(
      `${solid}MAT11,7,1.4+5,1.+4,9.+3,.3,.28,.45,5.+3\n,4.+3,3.+3,1.6-9,1.-6,2.-5,3.-5\n`,
    );
    expect(found.plies).toEqual(TWO);
    expect(found.text).toMatch(
      /E1: 140000\s+E2: 10000\s+E3: 9000\s+G12: 5000\s+G13: 4000\s+G23: 3000\s+nu12: 0.3\s+nu13: 0.28\s+nu23: 0.45\s+density: 1600 /,
    );
    expect(found.material.expansion.temperature(0)).toEqual([1e-6, 2e-5, 3e-5]);
    expect(found.text).toContain('along axis 2 of the material coordinate system 4');
    expect(found.warnings).toMatch(/^1: In a solid.*0.375 in all[^\n]*$/);
  });

  test("is chosen by its id where it stands beside a deck's only shell laminate", () => {
    expect(imported(ONE_PLY + solid + TAPE)).toMatchObject({
      plies: [['mat7', 0.5, 0]],
      warnings: expect.stringMatching(/^3: The deck also has a PCOMPS/),
    });
    expect(imported(ONE_PLY + solid + TAPE, { property: '2' }).plies).toEqual(TWO);
  });
});

test('all that is dropped is warned of, and is noted in the case', () => {
  const { warnings, text, plies } = imported(
    `PCOMP,1,0.,1.-6,,HILL,180.,.02\n,7,.5,0.,,7,0.,90.\n${TAPE},,,,2000.\n,,-1.-6\nMATT8,7,1\n`,
  );
  expect(plies).toHaveLength(1);
  for (const word of ['Z0', 'NSM', 'HILL', 'TREF', 'GE', 'F12', 'MATT8', 'no thickness', 'Xt = 2000']) {
    expect(warnings).toContain(word);
    expect(text).toContain(word);
  }
  expect(imported('PCOMP,1\n,7,.5\n,EXPLICIT,BWC\nMAT1,7,7.+4,,.3\n,MODULI,LONG\n').warnings).toMatch(
    /"EXPLICIT" and "BWC".*\n.*"MODULI" and "LONG"/,
  );
  expect(imported(`PCOMP,1,-.25\n,7,.5\n${TAPE}`).warnings).toBe('');
  expect(imported(`PLY,1,7,.1\n,1\nPLY,2,7,.1\n,1,2\nSTACK,1,SYM,1,2\n${TAPE}`).warnings).toMatch(
    /different sets/,
  );
});

describe('materials', () => {
  const of = (material, options?) => imported(ONE_PLY + material, options);
  const across = ({ material }) => [14, 28, 21].map((k) => material.stiffness(0)[k]);

  test('strengths, density and expansion are carried, and blank Xc and Yc are Xt and Yt', () => {
    const { material, text } = imported(
      `PCOMP,1,,,80.\n,7,.5\n${TAPE.trim()},1.58-9\n,-5.-7,2.8-5,,2200.,,60.,,90.\n`,
    );
    expect(material.strength).toEqual({
      Xt: 2200,
      Xc: 2200,
      Yt: 60,
      Yc: 60,
      Zt: 60,
      Zc: 60,
      S12: 90,
      S13: 80,
      S23: 80,
    });
    expect(material.density(0) / 1.58e-9).toBeCloseTo(1, 12);
    expect(material.expansion.temperature(0)).toEqual([-5e-7, 2.8e-5, 2.8e-5]);
    expect([...text.matchAll(/(\w+): .* # assumed/g)].map(([, key]) => key)).toEqual([
      'E3',
      'nu13',
      'nu23',
      'alpha3',
      'Zt',
      'Zc',
    ]);
  });

  test('STRN = 1 makes the limits strains', () => {
    const found = of(`${TAPE},,,,.01,.008,.005,.02,.015\n,,,1.\n`);
    expect(found.material.strains).toEqual({ Xt: 0.01, Xc: 0.008, Yt: 0.005, Yc: 0.02, S12: 0.015 });
    expect(found.material.strength).toMatchObject({ Xt: 1400, Yt: 50, S12: 75 });
    expect(found.case.criteria).toEqual(['maximum strain', 'delamination']);
  });

  test('1e23 is not judged, and zeros are no data', () => {
    const { material, warnings } = of(`${TAPE.trim()},0.\n,0.,0.,,1.+23,1.+23,1.+23,1.+23,1.+23\n`);
    expect([material.strength, material.density, material.expansion, warnings]).toEqual([
      undefined,
      undefined,
      undefined,
      '',
    ]);
    const partly = of(`${TAPE},,,,2200.,1400.,1.+23,200.,90.\n`);
    expect(partly.material.strength).toMatchObject({ Xt: 2200, Yt: 1e23 });
    expect(partly.warnings).toMatch(/^3: .*Yt of mat7 not be checked[^\n]*$/);
  });

  test('blank or rigid transverse moduli become those of a tape', () => {
    for (const rest of ['', ',0.,0.', ',1.+10,1.+10']) {
      const [, G13, G23] = across(of(`MAT8,7,1.4+5,1.+4,.3,5.+3${rest}\n`));
      expect(G13).toBe(5000);
      expect(G23).toBeCloseTo(10000 / 2.9, 1);
    }
  });

  test("a honeycomb's E3 does not follow its dummy E2", () => {
    const found = of('MAT8,7,.1,.1,.3,,41.4,24.1\n');
    const [E3, GL, GW] = across(found);
    // The sheet of this core, HRH-10-1/8-3.0, gives 138 MPa.
    expect(Math.abs(E3 / 138 - 1)).toBeLessThan(0.2);
    expect([GL, GW]).toEqual([41.4, 24.1]);
    expect(found.warnings).toMatch(/looks like a honeycomb/);
  });

  test("a fabric's fibres give it no stiffness or strength through its thickness", () => {
    const found = of('MAT8,7,65000.,65000.,.05,4500.\n,3.-6,3.-6,,650.,570.,650.,570.,90.\n');
    expect(across(found)[0]).toBeLessThan(15000);
    expect(found.material.strength.Zt).toBeLessThan(90);
    expect(found.material.expansion.temperature(0)[2]).toBeGreaterThan(3e-5);
    expect(found.warnings).toMatch(/looks like a fabric.*\n.*Zt is taken/);
  });

  test('MAT1 takes any two of E, G and nu, and keeps three that disagree', () => {
    for (const fields of ['70000.,,.25', '70000.,28000.', ',28000.,.25', '70000.,28000.,.25'])
      expect(across(of(`MAT1,7,${fields}\n`)).map(Math.round)).toEqual([84000, 28000, 28000]);
    expect(across(of('MAT1,7,70000.,20000.,.25\n')).map(Math.round)).toEqual([84000, 20000, 20000]);
    const foam = of('MAT1,7,135.,35.\n');
    expect(across(foam)[1]).toBe(35);
    expect(foam.warnings).toMatch(/nu = 0.929/);
    expect(of('MAT1,7,70000.,,.3\n,350.\n').material.yield).toBe(350);
    expect(of('MAT1,7,70000.,,.3\n,350.,400.,200.\n').material.strength).toMatchObject({
      Zt: 350,
      Yc: 400,
      S23: 200,
    });
  });

  // 1600 kg/m³ is 1.6e-9 t/mm³, and 1.497e-4 lbf·s²/in⁴.
  test.each([
    ['mm', '1.6-6', '', 1.6e-9, /kg\/mm\^3/],
    ['mm', '1.569-5', '', 1.6e-9, /N\/mm\^3/],
    ['mm', '1600.', '', 1.6e-9, /kg\/m\^3/],
    ['in', '.0578', '', 1.497e-4, /lb\/in\^3/],
    ['in', '.0578', 'PARAM,WTMASS,.00259\n', 1.497e-4, /^$/],
    ['in', '1.497-4', '', 1.497e-4, /^$/],
  ])('a density in %s of %s %s', (units, written, parameter, density, warns) => {
    const { material, warnings } = of(
      `${parameter}MAT1,7,${units === 'in' ? '1.+7' : '7.+4'},,.3,${written}\n`,
      { units },
    );
    expect(material.density(0) / density).toBeCloseTo(1, 3);
    expect(warnings).toMatch(warns);
  });

  test('a deck in kilopascals is converted if it says so, and is warned of if not', () => {
    const card = 'MAT1,7,7.+7,,.25,2.7-6\n,3.5+5\n';
    for (const found of [of(`PARAM    UNITSYS   MN-MM\n${card}`), of(card, { stress: 1e3 })]) {
      expect([across(found)[1], found.material.yield, found.warnings]).toEqual([28000, 350, '']);
      expect(found.material.density(0) / 2.7e-9).toBeCloseTo(1, 9);
    }
    expect(of(card).warnings).toMatch(/read as 70000 GPa.*psi or kPa/);
    expect(refusal(`PARAM,UNITSYS,MN-MM\n${ONE_PLY}${card}`, { units: 'm' })).toMatch(
      /^1:1: .*lengths are in mm/,
    );
  });
});
