import { COORDINATES, FACES, patch, vector } from './places';
import { type ListOf, type Named, positive, type Quantity, quantity } from './spec';

const PRESSURE = '{face: ${1|top,bottom,both|}, pressure: ${2:10 kPa}}';
const VARIES = { variables: COORDINATES };

const force = (stress: string): Quantity =>
  quantity('force per length', `∫ ${stress} dz: a force per width.`, { default: '`0`' });
const moment = (stress: string): Quantity =>
  quantity(
    'force',
    `∫ ${stress} z dz: a moment per width, positive where the top face has the positive stress.`,
    { default: '`0`', isPerWidth: true },
  );

export const LOADS: ListOf = {
  kind: 'list',
  doc: 'The loads, which add up. Pressures, tractions, body forces, gravity, temperature and moisture may vary with `x`, `y` and `z`.',
  snippet: `\n  - ${PRESSURE}`,
  item: {
    kind: 'section',
    doc: 'Each load takes one of these forms.',
    keys: {
      face: {
        kind: 'choice',
        doc: 'The face that is loaded.',
        snippet: 'top',
        words: { ...FACES, both: 'Each face takes the whole load.' },
      },
      pressure: quantity(
        'stress',
        "A positive pressure pushes into the face: down on `top`, up on `bottom`, and into an edge's cut face.",
        VARIES,
      ),
      traction: vector(
        'stress',
        'Force per area along the axes, on a face or on the cut face of an edge.',
        VARIES,
      ),
      patch: patch('Confines a pressure or a traction to a rectangle or a disc.'),
      force: vector(
        'force',
        'A force at a point, or the total on an edge: even along it, and through the thickness as laminate theory carries it. On a strip it is per unit width.',
      ),
      at: {
        kind: 'section',
        doc: 'Where a point force acts.',
        snippet: '{x: $1, y: $2}',
        required: ['x'],
        keys: {
          x: quantity('length', 'The x of the point.'),
          y: quantity('length', 'The y of the point. A strip has none.'),
        },
      },
      radius: positive(
        'length',
        'Spreads a point force evenly over a disc; on a strip, over twice this length.',
        {
          default: 'a size is assumed, and a warning gives it',
        },
      ),
      bodyForce: vector('force per volume', 'Force per volume. For self-weight, use `gravity`.', VARIES),
      gravity: vector(
        'acceleration',
        "An acceleration that acts on each ply's `density`, such as `{z: -9.81 m/s^2}` or `{z: -3 g}`. On a bent part it is in the global axes.",
        VARIES,
      ),
      axes: {
        kind: 'choice',
        doc: 'On a bent part, the axes of a traction, a force or a body force.',
        default: '`local`',
        words: {
          local: 'They turn with the part: z is its normal.',
          global: 'They are the local ones at the start of the profile.',
        },
      },
      edge: { kind: 'edge', doc: 'The edge whose cut face takes the load.' },
      moment: quantity(
        'moment',
        'The total bending moment on an edge, spread as its total force is. A positive one stretches the top face. On a strip it is per unit width.',
      ),
      bearing: {
        kind: 'section',
        doc: "A pin's total force in a round hole: a radial pressure, even through the thickness, that varies as the cosine on the half that the pin pushes.",
        snippet: '{x: ${1:1 kN}}',
        keys: {
          x: quantity('force', 'The component along x.', { default: '`0`' }),
          y: quantity('force', 'The component along y.', { default: '`0`' }),
        },
      },
      temperature: quantity(
        'temperature change',
        'The change from the stress-free state, such as `-150 K` after a cure. `K`, `°C` and `°F` are all differences. The load factor leaves it as it is.',
        { ...VARIES, snippet: '${1:-150 K}' },
      ),
      moisture: quantity(
        'number',
        'The change in moisture content, such as `1 %`. The load factor leaves it as it is.',
        { ...VARIES, snippet: '${1:1 %}' },
      ),
      running: {
        kind: 'section',
        doc: "Makes the part a piece of a larger panel with these resultants. Its outer edges carry laminate theory's ply stresses, also for a temperature or moisture that is even in the plane, and its supports move with that state. Holes stay free.",
        snippet: '{Nx: ${1:100 N/mm}}',
        keys: {
          Nx: force('σxx'),
          Ny: force('σyy'),
          Nxy: force('σxy'),
          Mx: moment('σxx'),
          My: moment('σyy'),
          Mxy: moment('σxy'),
        },
      },
    },
    forms: [
      { name: 'pressure', required: ['face', 'pressure'], optional: ['patch'], snippet: PRESSURE },
      {
        name: 'face traction',
        required: ['face', 'traction'],
        optional: ['patch', 'axes'],
        snippet: '{face: ${1|top,bottom,both|}, traction: {z: ${2:-10 kPa}}}',
      },
      {
        name: 'point force',
        required: ['face', 'force', 'at'],
        optional: ['radius', 'axes'],
        snippet: '{face: top, force: {z: ${1:-100}}, at: {x: ${2:length / 2}, y: ${3:width / 2}}}',
      },
      {
        name: 'body force',
        required: ['bodyForce'],
        optional: ['axes'],
        snippet: '{bodyForce: {z: ${1:-77 kN/m^3}}}',
      },
      { name: 'gravity load', required: ['gravity'], snippet: '{gravity: {z: ${1:-9.81 m/s^2}}}' },
      {
        name: 'edge traction',
        required: ['edge', 'traction'],
        optional: ['axes'],
        snippet: '{edge: ${1:right}, traction: {x: ${2:100 MPa}}}',
      },
      {
        name: 'edge force',
        required: ['edge', 'force'],
        optional: ['moment', 'axes'],
        snippet: '{edge: ${1:right}, force: {x: ${2:1000}}}',
      },
      { name: 'edge moment', required: ['edge', 'moment'], snippet: '{edge: ${1:right}, moment: ${2:1000}}' },
      {
        name: 'edge pressure',
        required: ['edge', 'pressure'],
        snippet: '{edge: ${1:hole1}, pressure: ${2:10 MPa}}',
      },
      {
        name: 'pin bearing',
        required: ['edge', 'bearing'],
        optional: ['axes'],
        snippet: '{edge: ${1:hole1}, bearing: {x: ${2:1 kN}}}',
      },
      { name: 'running load', required: ['running'], snippet: '{running: {Nx: ${1:100 N/mm}}}' },
      { name: 'temperature change', required: ['temperature'], snippet: '{temperature: ${1:-150 K}}' },
      { name: 'moisture change', required: ['moisture'], snippet: '{moisture: ${1:1 %}}' },
    ],
  },
};

export const LOAD_CASES: Named = {
  kind: 'named',
  names: 'load case',
  doc: 'Lists of loads, each under a name of your choice. `loads` are added to each, and one mesh serves them all. The case with the lowest load factor governs.',
  snippet: `\n  \${3:gust}: [${PRESSURE}]`,
  value: {
    ...LOADS,
    doc: 'The loads of one case, in the forms that `loads` takes.',
    snippet: `[${PRESSURE}]`,
  },
};
