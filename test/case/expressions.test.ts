import { describe, expect, test } from 'vitest';
import { expectOneFault, faults, PLATE, read } from './cases';

const withLoad = (pressure, more = {}) => ({
  loads: `\n  - face: bottom\n    pressure: ${pressure}`,
  ...more,
});
const pressure = (text, more = {}) => read(withLoad(text, more)).loads[0].vector[2].at(10, 5, -2);

describe('values', () => {
  test.each([
    ['-2^2', -4],
    ['2^3^2', 512],
    ['2**-1', 0.5],
    ['1 + 2 * 3 - 4 / 8', 6.5],
    ['8 / 4 / 2', 1],
    ['1 - 2 - 3', -4],
    ['(1 + 2) * -3', -9],
    ['1.4E+05', 140000],
    ['.5', 0.5],
    ['5.', 5],
    ['+3', 3],
    ['- 3', -3],
    ['010', 10],
    ['1e−3', 0.001],
    ['−2 × 10⁻³', -0.002],
    ['max(1, 2, 3) + min(4,5)', 7],
    ['log(exp(2)) * sqrt(9) * abs(-1)', 6],
    ['SIN(Pi / 6)', 0.5],
    ['cos(60 deg)', 0.5],
    ['tan(45°)', 1],
    ['sin(pi / 2 + 90 deg) + 1', 1],
    ['x / length + z / thickness', -0.25],
  ])('%s is %d', (text, value) => expect(pressure(text)).toBeCloseTo(value, 12));

  test.each([
    ['210 GPa', 210000],
    ['1bar', 0.1],
    ['1 ksi', 6.894757293168],
    ['1.5 kN/m^2', 0.0015],
    ['3 N/mm²', 3],
    ['3 N/mm2', 3],
    ['3 N / mm**2', 3],
    ['2 Gpa', 2000],
    ['1 lbf/in^2', 0.006894757293],
    ['2 * 10^3 kPa', 2],
    ['2×10³ kPa', 2],
    ['1/2 bar', 0.05],
    ['100 N / (20 * 10)', 0.5],
    ['100 N / (2 cm)^2', 0.25],
    ['1 bar * x / 20', 0.05],
    ['1 MPa + 2', 3],
    ['0.5 * (4 cm - x)', 15],
    ['10 kN/m^3 * x', 1e-4],
  ])('%s is %d MPa', (text, value) => expect(pressure(text) / value).toBeCloseTo(1, 9));

  test('a name is a unit only straight after a number', () => {
    const parameters = '{m: 4, t: 2, in: 3}';
    expect(pressure('m * t * in', { parameters })).toBe(24);
    expect(pressure('8 MPa/m', { parameters })).toBe(2);
    expect(pressure('8e6 N/m^2', { parameters })).toBeCloseTo(8, 12);
    expect(read({ parameters, geometry: '{shape: strip, length: 2 m}' }).geometry.length).toBe(2000);
  });

  test('an angle is in degrees for a ply and in radians for a sine', () => {
    const parameters = '{a: 30 deg, b: 0.5 rad}';
    expect(pressure('sin(a) + cos(b)', { parameters })).toBeCloseTo(0.5 + Math.cos(0.5), 12);
    const { plies } = read({ parameters, layers: '[{material: carbon, thickness: 1, angle: a + b + 1}]' });
    expect(plies[0].angle).toBeCloseTo(31 + 90 / Math.PI, 10);
    expectOneFault(withLoad('sin(a * pi / 180)', { parameters }), /^error.*already/);
  });

  test('values refer to one another in any order', () => {
    const model = read({
      geometry: '{shape: strip, length: S * thickness}',
      layers: '[{material: carbon, thickness: t}]',
      parameters: '{t: S / 5, S: 10}',
    });
    expect(model.geometry.length).toBe(20);
    expect(pressure('2 * q', { parameters: '{q: x / length}' })).toBe(0.5);
    expect(faults({ parameters: '{length: 50}', geometry: '{shape: strip, length: length}' })).toEqual([]);
  });

  test('commas in a function do not split a mapping', () => {
    expect(read({ layers: '[{material: carbon, thickness: max(1, min(2, 3)), angle: 5}]' }).thickness).toBe(
      2,
    );
  });
});

describe('faults', () => {
  test.each([
    ['5 mm', /«5 mm» pressure must be a stress \(MPa\).*length/],
    ['2 * 5 mm', /must be a stress/],
    ['5 N * sin(x)', /must be a stress/],
    ['1 bar * x', /must be a stress/],
    ['1 MPa + 2 mm', /adds or compares a stress \(MPa\) and a length/],
    ['exp(2 mm)', /pure number/],
    ['2 Gpaa', /«Gpaa».*Did you mean GPa/],
    ['(1 + 2) * bar', /only straight after a number/],
    ['2 mPa', /not a unit/],
    ['2 pi', /«pi».*write \* pi/],
    ['lenght', /«lenght».*Did you mean length/],
    ['sinn(1)', /«sinn».*Did you mean sin/],
    ['width', /strip has no width/],
    ['y', /Nothing varies with y/],
    ['zeta', /cannot depend on zeta/],
    ['1 / 0', /not a finite number/],
    ['.nan', /is not allowed/],
    ['(1 + 2', /«\(».*never closed/],
    ['1 +', /stops short/],
    ['0,3', /«0,3».*comma.*0\.3/],
    ['1,500', /1\.500 or 1500/],
    ['140 000', /split.*140000/],
    ['sin(0,5)', /«0,5».*comma/],
    ['max(0,5, 1)', /«0,5».*comma/],
    ['constructor', /not defined/],
    ['process.exit(1)', /is not allowed/],
    ['sqrt(x - 20)', /not a finite number at x = 0/],
    ['1 / (x - length / 2)', /not a finite number at x = 20/],
  ])('%s', (text, pattern) => expectOneFault(withLoad(text), pattern));

  test('a load need be finite only where it acts', () => {
    expect(faults({ loads: '[{face: top, pressure: sqrt(x - 20), patch: {x: [20, 40]}}]' })).toEqual([]);
    expect(faults({ loads: '[{edge: right, traction: {x: sqrt(x - 20)}}]' })).toEqual([]);
    expect(
      faults({
        geometry: '{shape: disc, radius: 9}',
        loads: '[{face: top, pressure: sqrt(82 - x^2 - y^2)}]',
      }),
    ).toEqual([]);
    expectOneFault(
      { ...PLATE, loads: '[{bodyForce: {z: log(z)}}]' },
      /not a finite number at x = 0, y = 0, z = -2/,
    );
  });

  test('a cycle is named once, through the geometry too', () => {
    expectOneFault({ parameters: '{a: b, b: 2 * a}' }, /a → b → a/);
    const sections = {
      parameters: '{t: length / 9}',
      geometry: '{shape: strip, length: 9 * thickness}',
      layers: '[{material: carbon, thickness: t}]',
    };
    expectOneFault(sections, /circular/);
    expectOneFault({ layers: '[{material: carbon, thickness: thickness}]' }, /total of the layers/);
  });
});
