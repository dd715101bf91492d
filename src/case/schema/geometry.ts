import type { Geometry } from '../../geometry/shapes';
import { LIMITS } from '../limits';
import { type ListOf, positive, quantity, type Section } from './spec';

const SHAPES = {
  strip:
    'A plate of unlimited width, in plane strain: 0 ≤ x ≤ length and nothing varies in y. Forces and energy are per unit width. Edges: `left` (x = 0) and `right`.',
  rectangle: '0 ≤ x ≤ length, 0 ≤ y ≤ width. Edges: `left` (x = 0), `right`, `front` (y = 0) and `back`.',
  disc: 'A circle about the origin. Edge: `outer`.',
  polygon:
    'Any outline of straight sides. Edges: `edge1` (from the first point to the second), `edge2`, and so on.',
  mesh: 'A Gmsh mesh of the mid-plane. Its edges are its physical curves, by name or else by number.',
} satisfies Record<Geometry['shape'], string>;

const POINTS: ListOf = {
  kind: 'list',
  doc: 'The corners in order, clockwise or anticlockwise.',
  length: [3, LIMITS.entries],
  snippet: '[[${1:0, 0}], [${2:100 mm, 0}], [${3:0, 100 mm}]]',
  item: {
    kind: 'list',
    doc: 'A corner, `[x, y]`.',
    length: [2, 2],
    snippet: '[${1:0}, ${2:0}]',
    item: quantity('length', 'A coordinate.'),
  },
};

const HOLE: Section = {
  kind: 'section',
  doc: 'A circular or polygonal hole through the whole thickness.',
  keys: {
    x: quantity('length', 'The x of the centre.'),
    y: quantity('length', 'The y of the centre.'),
    radius: positive('length', 'The radius of the hole.', { snippet: '${1:5 mm}' }),
    points: POINTS,
  },
  forms: [
    {
      name: 'circular hole',
      required: ['x', 'y', 'radius'],
      snippet: '{x: ${1:length / 2}, y: ${2:width / 2}, radius: ${3:5 mm}}',
    },
    {
      name: 'polygonal hole',
      required: ['points'],
      snippet: '{points: [[${1:x, y}], [${2:x, y}], [${3:x, y}]]}',
    },
  ],
};

export const GEOMETRY: Section = {
  kind: 'section',
  doc: 'The mid-plane of the part. z points up, from −thickness/2 to thickness/2.',
  snippet: '{shape: rectangle, length: ${1:150 mm}, width: ${2:100 mm}}',
  required: ['shape'],
  keys: {
    shape: {
      kind: 'choice',
      doc: 'The kind of outline. It decides the other keys and the names of the edges.',
      words: SHAPES,
      snippet: 'rectangle',
    },
    length: positive('length', 'The size along x. Expressions know it as `length`.', {
      snippet: '${1:150 mm}',
    }),
    width: positive('length', 'The size along y. Expressions know it as `width`.', {
      snippet: '${1:100 mm}',
    }),
    radius: positive('length', 'The radius of a disc. Expressions know it as `radius`.', {
      snippet: '${1:100 mm}',
    }),
    points: POINTS,
    file: {
      kind: 'text',
      doc: "A Gmsh `.msh` file, relative to the case, with coordinates in the case's units.",
      snippet: '${1:part.msh}',
    },
    holes: { kind: 'list', doc: 'Holes. Their edges are `hole1`, `hole2`, and so on.', item: HOLE },
  },
  forms: [
    {
      name: 'strip',
      when: 'strip',
      required: ['shape', 'length'],
      snippet: '{shape: strip, length: ${1:100 mm}}',
    },
    {
      name: 'rectangle',
      when: 'rectangle',
      required: ['shape', 'length', 'width'],
      optional: ['holes'],
      snippet: '{shape: rectangle, length: ${1:150 mm}, width: ${2:100 mm}}',
    },
    {
      name: 'disc',
      when: 'disc',
      required: ['shape', 'radius'],
      optional: ['holes'],
      snippet: '{shape: disc, radius: ${1:100 mm}}',
    },
    {
      name: 'polygon',
      when: 'polygon',
      required: ['shape', 'points'],
      optional: ['holes'],
      snippet: `{shape: polygon, points: ${POINTS.snippet}}`,
    },
    {
      name: 'Gmsh mesh',
      when: 'mesh',
      required: ['shape', 'file'],
      snippet: '{shape: mesh, file: ${1:part.msh}}',
    },
  ],
};
