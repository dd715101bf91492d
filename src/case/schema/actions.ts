import type { DimensionName } from '../units';
import { type ListOf, type Named, positive, quantity, type Section, type Variable } from './spec';

const COORDINATES: Variable[] = ['x', 'y', 'z'];

export const SUPPORTS: Named = {
  kind: 'named',
  names: 'edge',
  doc: 'How each edge is supported, through the whole thickness. `all` stands for all of the boundary that is not named, holes included. Any other edge is free.',
  snippet: '{${1:all}: ${2|clamped,simple,simple-soft|}}',
  value: {
    kind: 'either',
    doc: 'A condition, or the displacements to hold.',
    alternatives: [
      {
        kind: 'choice',
        doc: 'A condition.',
        words: {
          clamped: 'Holds ux, uy and uz.',
          simple:
            "Holds uz and the displacement along the edge: the hard simple support of Navier's solution.",
          'simple-soft': 'Holds uz alone.',
          symmetry: 'Holds the in-plane displacement normal to the edge.',
          free: 'Holds nothing.',
        },
      },
      {
        kind: 'section',
        doc: 'A mapping such as `{ux: 0.1, uz: 0}` holds the components named, at those values.',
        snippet: '{${1|ux,uy,uz|}: ${2:0}}',
        keys: {
          ux: quantity('length', 'The displacement of the edge along x.'),
          uy: quantity('length', 'The displacement of the edge along y.'),
          uz: quantity('length', 'The displacement of the edge along z, positive upward.'),
        },
      },
    ],
  },
};

function vector(dimension: DimensionName, doc: string, variables?: Variable[]): Section {
  const along = (axis: string): string => `The component along ${axis}.`;
  return {
    kind: 'section',
    doc,
    snippet: '{${1|z,x,y|}: $2}',
    keys: {
      x: quantity(dimension, along('x'), { variables, default: '`0`' }),
      y: quantity(dimension, along('y'), { variables, default: '`0`' }),
      z: quantity(dimension, along('z, positive upward'), { variables, default: '`0`' }),
    },
  };
}

function interval(axis: string): ListOf {
  const doc = `From and to along ${axis}.`;
  return {
    kind: 'list',
    doc,
    default: 'the whole part',
    length: [2, 2],
    snippet: '[$1, $2]',
    item: quantity('length', doc),
  };
}

const PRESSURE = '{face: ${1|top,bottom,both|}, pressure: ${2:10 kPa}}';

export const LOADS: ListOf = {
  kind: 'list',
  doc: 'The loads, which add up. All but a point force may vary with `x`, `y` and `z`.',
  snippet: `\n  - ${PRESSURE}`,
  item: {
    kind: 'section',
    doc: 'Each load takes one of these forms: a pressure, a traction, a point force or a body force.',
    keys: {
      face: {
        kind: 'choice',
        doc: 'The face that is loaded.',
        snippet: 'top',
        words: {
          top: 'The face at z = thickness/2.',
          bottom: 'The face at z = −thickness/2.',
          both: 'Each face takes the whole load.',
        },
      },
      pressure: quantity(
        'stress',
        'A positive pressure pushes into the face: down on `top`, up on `bottom`.',
        { variables: COORDINATES },
      ),
      traction: vector(
        'stress',
        'Force per area along the axes, on a face or on the cut face of an edge.',
        COORDINATES,
      ),
      patch: {
        kind: 'section',
        doc: 'Confines a pressure or a traction to a rectangle.',
        snippet: '{x: [$1, $2], y: [$3, $4]}',
        keys: { x: interval('x'), y: interval('y') },
      },
      force: vector('force', 'A point force. On a strip it is a line force, per unit width.'),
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
        { default: 'a size is assumed, and a warning gives it' },
      ),
      bodyForce: vector(
        'force per volume',
        'Force per volume. Self-weight is −density × g along z.',
        COORDINATES,
      ),
      edge: { kind: 'edge', doc: 'The edge whose cut face takes the traction.' },
    },
    forms: [
      { name: 'pressure', required: ['face', 'pressure'], optional: ['patch'], snippet: PRESSURE },
      {
        name: 'face traction',
        required: ['face', 'traction'],
        optional: ['patch'],
        snippet: '{face: ${1|top,bottom,both|}, traction: {z: ${2:-10 kPa}}}',
      },
      {
        name: 'point force',
        required: ['face', 'force', 'at'],
        optional: ['radius'],
        snippet: '{face: top, force: {z: ${1:-100}}, at: {x: ${2:length / 2}, y: ${3:width / 2}}}',
      },
      { name: 'body force', required: ['bodyForce'], snippet: '{bodyForce: {z: ${1:-77 kN/m^3}}}' },
      {
        name: 'edge traction',
        required: ['edge', 'traction'],
        snippet: '{edge: ${1:right}, traction: {x: ${2:100 MPa}}}',
      },
    ],
  },
};

const CENTRE = '{x: ${2:length / 2}, y: ${3:width / 2}, z: ${4|mid,top,bottom|}}';

export const PROBES: Named = {
  kind: 'named',
  names: 'probe',
  doc: 'Points at which displacements and stresses are reported, each under a name of your choice.',
  snippet: `\n  \${1:centre}: ${CENTRE}`,
  value: {
    kind: 'section',
    doc: 'A probe must lie in the part. Its stresses are reported in plate axes and in ply axes.',
    snippet: CENTRE,
    required: ['x'],
    keys: {
      x: quantity('length', 'The x of the point.'),
      y: quantity('length', 'The y of the point. A strip has none.'),
      z: quantity('length', 'The height above the mid-plane.', {
        default: '`mid`',
        words: { top: 'z = thickness/2.', mid: 'z = 0.', bottom: 'z = −thickness/2.' },
      }),
      side: {
        kind: 'choice',
        doc: 'Which ply is read where the point is on an interface.',
        default: '`above`',
        words: { above: 'The ply above the interface.', below: 'The ply below the interface.' },
      },
    },
  },
};
