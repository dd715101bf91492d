import { describe, expect, it } from 'vitest';
import { expectOneFault, PLATE, read } from './cases';

const material = (more) => ({ materials: `\n  carbon: {E: 70000, nu: 0.3, ${more}}` });
const load = (text) => ({ loads: `\n  - ${text}` });
const HOLED = { geometry: '{shape: rectangle, length: 40, width: 20, holes: [{x: 20, y: 10, radius: 3}]}' };

describe('units of mass, time and temperature', () => {
  it.each([
    ['mm', '1580 kg/m^3', 1.58e-9],
    ['mm', '1.58 g/cm³', 1.58e-9],
    ['mm', '1.58e-9 t/mm3', 1.58e-9],
    ['mm', '1.58e-9', 1.58e-9],
    ['m', '0.1 lb/in^3', 2767.99],
    ['m', '3 lb/ft^3', 48.0554],
    ['in', '0.1 lb/in^3', 0.1 / 386.0886],
  ])('under %s, a density of %s', (units, text, value) => {
    const { density } = read({ units, ...material(`density: ${text}`) }).plies[0].material;
    expect(density(0) / value).toBeCloseTo(1, 5);
  });

  it.each([
    ['mm', '23e-6 /K', 23e-6],
    ['mm', '23e-6 1/K', 23e-6],
    ['mm', '23 ppm/K', 23e-6],
    ['mm', '23 µm/m/°C', 23e-6],
    ['mm', '10e-6/°F', 18e-6],
    ['in', '18 ppm/K', 10e-6],
    ['in', '10e-6', 10e-6],
  ])('under %s, an alpha of %s', (units, text, value) => {
    const { expansion } = read({ units, ...material(`alpha: ${text}`) }).plies[0].material;
    expect(expansion.temperature(0)).toEqual([value, value, value].map((one) => expect.closeTo(one, 15)));
  });

  it.each([
    ['mm', '{temperature: -90 °F}', -50],
    ['mm', '{temperature: 20 ℃ + 5}', 25],
    ['in', '{temperature: 10 K}', 18],
    ['mm', '{gravity: {x: 9.81 m/s²}}', 9810],
    ['m', '{gravity: {x: -2 g}}', -19.6133],
    ['mm', '{edge: right, moment: 2 N·m}', 2000],
    ['mm', '{edge: right, moment: 2 kN*mm}', 2000],
    ['mm', '{running: {Nx: 3 kN/m}}', 3],
  ])('under %s, %s', (units, text, value) => {
    const { loads } = read({
      units,
      ...PLATE,
      ...material('alpha: 1e-5, density: 2700 kg/m^3'),
      ...load(text),
    });
    expect(loads[0].vector[0].at(0, 0, 0)).toBeCloseTo(value, 9);
  });

  it('give way to parameters of the same names', () => {
    const parameters = '{t: 2, s: 4, K: 5, g: 8}';
    const at = (text) =>
      read({ parameters, ...load(`{face: bottom, pressure: ${text}}`) }).loads[0].vector[2].at(0, 0, 0);
    expect(['10 MPa/s', '10 / K', '16 N/g / 1 mm^2', '3 MPa/t'].map(at)).toEqual([2.5, 2, 2, 1.5]);
    expectOneFault({ parameters, ...load('{face: top, pressure: 2 t}') }, /To multiply, write \* t/);
  });
});

it.each([
  [material('density: 2700'), /«2700».*no material has\. Give its unit, as in 2700 kg\/m\^3/],
  [material('density: 2.7e-6'), /no material has.*kg\/mm\^3/],
  [material('alpha: 23'), /^warning «23».*millionths/],
  [material('alpha: 1e-5, alpha1: 1e-5'), /alpha, or alpha1 and alpha2, not both/],
  [material('beta1: 0'), /needs beta2/],
  [load('{temperature: 50}'), /«carbon».*needs alpha1 and alpha2, for the temperature on line 9/],
  [{ loadCases: '{wet: [{moisture: 1 %}]}' }, /needs beta1 and beta2, for the moisture/],
  [load('{gravity: {z: -1 g}}'), /needs density, for the gravity/],
  [{ ...material('beta: 0.3'), ...load('{moisture: 1}') }, /^warning.*read as 100 %/],
  [{ ...material('alpha: 1e-5'), ...load('{temperature: 50 C}') }, /Did you mean °C/],
  [
    { materials: '\n  carbon: {core: foam, E: 135, G: 35, strength: {Xt: 2, Xc: 2, Yt: 2, Yc: 2, S12: 1}}' },
    /A core is checked through its thickness alone/,
  ],
  [{ materials: '\n  carbon: {core: honeycomb, E: 135, GL: 35}' }, /needs GW/],
  [load('{edge: right, moment: 2 N·m}'), /Moments on a strip are per unit width/],
  [{ ...PLATE, ...load('{edge: left, bearing: {x: 1}}') }, /«left».*round hole/],
  [{ ...HOLED, ...load('{edge: hole1, bearing: {}}') }, /bearing needs x or y/],
  [{ ...PLATE, ...load('{face: top, pressure: 1, patch: {x: 5, y: [1, 2]}}') }, /«5».*range.*radius/],
  [{ ...PLATE, ...load('{face: top, pressure: 1, patch: {x: 5, radius: 2}}') }, /needs y/],
  [{ supports: '{rib: {x: 50, uz: 0}}' }, /«50».*outside the part/],
  [{ supports: '{rib: {x: 40, uz: 0}}' }, /Name that edge instead/],
  [{ supports: '{rib: {x: 20}}' }, /holds nothing/],
  [{ supports: '{rib: {y: 2, uz: 0}}' }, /on a strip, so a rib needs x/],
  [{ supports: '{a: {face: bottom, x: 0, uz: 0}}' }, /band of contact, 2 mm wide, reaches past the end/],
  [{ ...PLATE, supports: '{a: {face: bottom, x: 9, y: 9, uz: 0}}' }, /x or y, but not both/],
  [{ supports: '{left: {face: bottom, x: 9, uz: 0}}' }, /left names an edge, so it cannot name a roller/],
  [{ supports: '{a: {patch: {x: [50, 60]}, uz: 0}}' }, /outside the part/],
  [{ supports: '{a: {face: top, spring: {z: -1}}}' }, /negative stiffness/],
  [{ strength: '{criteria: [Puk]}' }, /Did you mean Puck/],
])('%j has one fault', (sections, pattern) => expectOneFault(sections, pattern));

it('a named support can be left out of the verdict', () => {
  const { ignored } = read({
    supports: '{left: simple, nose: {face: top, x: 20, uz: -0.1}}',
    strength: '{ignore: {nose: 2}}',
  });
  expect(ignored).toEqual([{ edge: 'nose', distance: 2 }]);
});
