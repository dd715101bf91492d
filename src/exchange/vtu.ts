import { deflateSync } from 'node:zlib';
import { anySheetAt } from '../fields/derived';
import { evenLevels } from '../fields/levels';
import { createLocator, pointsPerElement } from '../fields/locate';
import { isUnresolvedAt } from '../fields/maps';
import { columnAt, fieldsOn, levelAt, sheetAt } from '../fields/sample';
import { DISPLACEMENTS, type Fields, type PlaneGrid, type Probed, type Solution } from '../fields/solution';
import { Frame } from '../geometry/bends';
import { checkSolidSize, exportLimit } from './sizes';

const HEXAHEDRON = 12;
/** Steps through the thickness, with at least two in each segment. */
const STEPS = 24;
/** Above this many points, the plies are sampled at fewer heights, down to their two faces. */
const POINT_BUDGET = 1_000_000;
/** In VTK's order for a symmetric tensor. */
const POINT_ARRAYS: Record<string, readonly Probed[]> = {
  displacement: DISPLACEMENTS,
  stress: ['sxx', 'syy', 'szz', 'sxy', 'syz', 'sxz'],
  ply_stress: ['s11', 's22', 's33', 's12', 's23', 's13'],
  strain: ['exx', 'eyy', 'ezz', 'gxy', 'gyz', 'gxz'],
  von_mises: ['mises'],
};

/** The mid-plane as small quadrilaterals between the grid's points. */
interface Sheet {
  /** Each with the point of the plane grid that it takes its values from. */
  points: { x: number; y: number; source: number }[];
  quads: number[][];
}

/** The solid as a VTK unstructured grid. Each ply has its own points, so that stresses jump between plies. On a bent part, vectors are in the global axes and tensors in the local ones. */
export function vtu(localFields: Fields, shapes: Solution['shapes'] = {}, memoryLimit?: number): string {
  // Wrinkles need more points than the stress that causes them.
  const finest = Object.values(shapes)
    .flat()
    .reduce((a, b) => (b.plane.x.length > a.plane.x.length ? b : a), localFields);
  const fields = resampled(localFields, finest.plane);
  const { points, quads } = fields.plane.dimension === 1 ? stripSheet(fields) : plateSheet(fields);
  const affordable = Math.floor(POINT_BUDGET / points.length / fields.thickness.ply.length) - 1;
  const levels = evenLevels(fields.thickness, (share) =>
    Math.max(1, Math.min(affordable, Math.max(2, Math.round(STEPS * share)))),
  );
  checkSolidSize(
    levels.length * points.length,
    Object.values(shapes).flat().length,
    exportLimit(memoryLimit),
  );
  const layers = levels.flatMap(({ ply }, k) => (levels[k + 1]?.ply === ply ? [k] : []));
  const cells = layers.length * quads.length;

  const frames = points.map(({ x, y }) => new Frame(fields.bends, [x, y]));
  const inGlobalAxes = (vectors: Float32Array): Float32Array => {
    for (let k = 0; fields.bends && 3 * k < vectors.length; k++)
      vectors.set(frames[k % frames.length].toGlobal(vectors.subarray(3 * k)), 3 * k);
    return vectors;
  };
  const positions = new Float64Array(3 * levels.length * points.length);
  levels.forEach(({ z }, level) =>
    frames.forEach((frame, k) => positions.set(frame.position(z), 3 * (level * points.length + k))),
  );
  const connectivity = new Int32Array(8 * cells).map((_, k) => {
    const [cell, corner] = [k >> 3, k & 7];
    return (
      (layers[Math.floor(cell / quads.length)] + (corner >> 2)) * points.length +
      quads[cell % quads.length][corner & 3]
    );
  });
  const plies = new Int32Array(cells).map(
    (_, cell) => levels[layers[Math.floor(cell / quads.length)]].ply + 1,
  );
  const pointData = Object.entries(POINT_ARRAYS).map(([name, components]) => {
    const values = new Float32Array(components.length * levels.length * points.length);
    levels.forEach((level, row) => {
      components.forEach((component, column) => {
        const sheet = anySheetAt(fields, component, level);
        points.forEach(
          ({ source }, k) => (values[(row * points.length + k) * components.length + column] = sheet[source]),
        );
      });
    });
    return dataArray(name, components === DISPLACEMENTS ? inGlobalAxes(values) : values, components);
  });

  if (localFields.unresolved) {
    const inSheet = points.map(({ x, y, source }) =>
      fields === localFields
        ? localFields.unresolved![Math.floor(source / pointsPerElement(localFields.plane))]
        : Number(isUnresolvedAt(localFields, [x, y])),
    );
    const marks = new Uint8Array(levels.length * points.length).map((_, k) => inSheet[k % points.length]);
    pointData.push(dataArray('unresolved', marks));
  }

  for (const [kind, listed] of Object.entries(shapes))
    pointData.push(
      ...shapeArrays(listed, fields.plane, points, levels).map((values, rank) =>
        dataArray(`${kind}_shape_${rank + 1}`, inGlobalAxes(values), DISPLACEMENTS),
      ),
    );

  return `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">
<UnstructuredGrid>
<Piece NumberOfPoints="${positions.length / 3}" NumberOfCells="${cells}">
<Points>
${dataArray('Points', positions, ['x', 'y', 'z'])}
</Points>
<Cells>
${dataArray('connectivity', connectivity)}
${dataArray(
  'offsets',
  plies.map((_, cell) => 8 * (cell + 1)),
)}
${dataArray('types', new Uint8Array(cells).fill(HEXAHEDRON))}
</Cells>
<PointData Vectors="displacement" Tensors="stress">
${pointData.join('\n')}
</PointData>
<CellData>
${dataArray('ply', plies)}
${dataArray(
  'angle',
  new Float32Array(plies).map((ply) => fields.plies[ply - 1].angle),
)}
</CellData>
</Piece>
</UnstructuredGrid>
</VTKFile>
`;
}

/** The same fields on another grid of the part. */
function resampled(fields: Fields, plane: PlaneGrid): Fields {
  if (plane === fields.plane) return fields;
  const locate = createLocator(fields.plane);
  const places = Array.from(plane.x, (x, k) => locate(x, plane.y[k]));
  const nothing = new Float64Array(fields.planes.length);
  return {
    ...fieldsOn(
      fields,
      places.map((place) => ({ column: place ? columnAt(fields, place) : nothing })),
    ),
    plane,
  };
}

function shapeArrays(
  shapes: Fields[],
  plane: PlaneGrid,
  points: Sheet['points'],
  levels: { z: number }[],
): Float32Array[] {
  return shapes.map((shape) => {
    const there = resampled(shape, plane);
    const values = new Float32Array(3 * levels.length * points.length);
    levels.forEach(({ z }, row) =>
      DISPLACEMENTS.forEach((name, axis) => {
        const sheet = sheetAt(there, name, levelAt(shape, z));
        points.forEach(({ source }, k) => (values[3 * (row * points.length + k) + axis] = sheet[source]));
      }),
    );
    return values;
  });
}

function plateSheet({ plane: { x, y, order, elements } }: Fields): Sheet {
  const sheet: Sheet = { points: [], quads: [] };
  const known = new Map<string, number>();
  const merged = Array.from(x, (_, source) => {
    const key = `${x[source]} ${y[source]}`;
    if (!known.has(key)) known.set(key, sheet.points.push({ x: x[source], y: y[source], source }) - 1);
    return known.get(key)!;
  });
  const row = order + 1;
  for (let element = 0; element < elements; element++) {
    for (let k = 0; k < order * order; k++) {
      const first = element * row * row + Math.floor(k / order) * row + (k % order);
      sheet.quads.push([0, 1, row + 1, row].map((offset) => merged[first + offset]));
    }
  }
  return sheet;
}

/** A strip is drawn one thickness wide. */
function stripSheet({ plane: { x }, plies }: Fields): Sheet {
  const width = plies.at(-1)!.top - plies[0].bottom;
  const sources = [...x.keys()].filter((source) => x[source] !== x[source - 1]);
  return {
    points: sources.flatMap((source) => [0, width].map((y) => ({ x: x[source], y, source }))),
    quads: sources.slice(1).map((_, k) => [2 * k, 2 * k + 2, 2 * k + 3, 2 * k + 1]),
  };
}

/** One compressed block, after a header of the number of blocks, their size, the last one's, and each one's when packed. */
function dataArray(
  name: string,
  values: Float64Array | Float32Array | Int32Array | Uint8Array,
  components: readonly string[] = [],
): string {
  const type = values.constructor.name.replace('Array', '').replace('Uint', 'UInt');
  const packed = deflateSync(values, { level: 1 });
  const header = Buffer.from(Uint32Array.of(1, values.byteLength, values.byteLength, packed.length).buffer);
  const names = components.map((component, k) => ` ComponentName${k}="${component}"`).join('');
  const shape = components.length > 0 ? ` NumberOfComponents="${components.length}"${names}` : '';
  return `<DataArray type="${type}" Name="${name}"${shape} format="binary">${header.toString('base64')}${packed.toString('base64')}</DataArray>`;
}
