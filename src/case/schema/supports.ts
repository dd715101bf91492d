import { COORDINATES, FACES, patch, vector } from './places';
import { type Form, type Named, positive, type Quantity, quantity } from './spec';

const HELD = ['ux', 'uy', 'uz'];

const displacement = (axis: string): Quantity =>
  quantity('length', `The displacement along ${axis}. It may vary with \`x\`, \`y\` and \`z\`.`, {
    variables: COORDINATES,
    default: 'free',
  });

/** The supports that are not on an edge. */
export const FIXTURES: Form[] = [
  { name: 'rib', required: [], optional: ['x', 'y', ...HELD], snippet: '{x: ${1:length / 2}, uz: 0}' },
  {
    name: 'grip',
    required: ['patch'],
    optional: HELD,
    snippet: '{patch: {x: [${1:0}, ${2:25 mm}]}, ux: 0, uy: 0, uz: 0}',
  },
  {
    name: 'roller',
    required: ['face'],
    optional: ['x', 'y', 'contact', ...HELD],
    snippet: '{face: bottom, x: ${1:10 mm}, uz: 0}',
  },
  {
    name: 'foot',
    required: ['face', 'patch'],
    optional: HELD,
    snippet: '{face: bottom, patch: {x: $1, y: $2, radius: ${3:10 mm}}, uz: 0}',
  },
  {
    name: 'foundation',
    required: ['face', 'spring'],
    optional: ['patch'],
    snippet: '{face: bottom, spring: {z: ${1:2 N/mm^3}}}',
  },
];

export const SUPPORTS: Named = {
  kind: 'named',
  names: 'support',
  doc: 'How the part is supported. An edge is constrained through the whole thickness; `all` represents all of the boundary that is not named, holes included, and any other edge is free. A rib, a grip, a roller, a foot or a foundation goes under a name of your choice.',
  snippet: '{${1:all}: ${2|clamped,simple,simple-soft|}}',
  value: {
    kind: 'either',
    doc: 'A condition, or the displacements to prescribe.',
    alternatives: [
      {
        kind: 'choice',
        doc: 'A condition.',
        words: {
          clamped: 'Constrains ux, uy and uz.',
          simple:
            "Holds uz and the displacement along the edge: the hard simple support of Navier's solution.",
          'simple-soft': 'Constrains uz alone.',
          symmetry: 'Constrains the in-plane displacement normal to the edge.',
          free: 'Constrains nothing.',
        },
      },
      {
        kind: 'section',
        doc: 'A mapping such as `{ux: 0.1, uz: 0}` constrains the components named, at those values. A rib constrains a line, and a grip a patch, through the thickness. A roller and a foot constrain the mean on a face: they press evenly, turn freely, and pull as well as push.',
        snippet: '{${1|ux,uy,uz|}: ${2:0}}',
        keys: {
          ux: displacement('x'),
          uy: displacement('y'),
          uz: displacement('z, positive upward'),
          spring: vector(
            'force per volume',
            'Stress per displacement, on the cut face of an edge or, with `face`, as an elastic foundation.',
          ),
          face: {
            kind: 'choice',
            doc: 'The face that a roller, a foot or a foundation bears on.',
            snippet: 'bottom',
            words: FACES,
          },
          x: quantity('length', 'A rib or a roller runs across the part at this x.'),
          y: quantity('length', 'A rib or a roller runs along the part at this y.'),
          contact: positive('length', 'The width of the band that a roller presses on.', {
            default: 'half the thickness',
          }),
          patch: patch('Where a grip, a foot or a foundation acts: a rectangle or a disc.'),
        },
        forms: [
          {
            name: 'edge support',
            required: [],
            optional: [...HELD, 'spring'],
            snippet: '{${1|ux,uy,uz|}: ${2:0}}',
          },
          ...FIXTURES,
        ],
      },
    ],
  },
};
