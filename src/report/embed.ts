import type { Content } from './content';

export interface ReportData extends Content {
  text: string;
}

const ARRAYS = { Float64Array, Int32Array };

interface PackedArray {
  $array: keyof typeof ARRAYS;
  base64: string;
}

/** JSON with typed arrays in base64 and no `<`, so that nothing in it can end the element that holds it. */
export function embed(data: ReportData): string {
  const pack = (_key: string, value: unknown): unknown => {
    if (!(value instanceof Float64Array || value instanceof Int32Array)) return value;
    const base64 = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
    return { $array: value[Symbol.toStringTag], base64 } satisfies PackedArray;
  };
  return JSON.stringify(data, pack).replaceAll('<', '\\u003c');
}

export function extract(json: string): ReportData {
  return JSON.parse(json, (_key, value: PackedArray | null) => {
    if (typeof value?.$array !== 'string' || typeof value.base64 !== 'string') return value;
    const characters = atob(value.base64);
    const bytes = new Uint8Array(characters.length);
    for (let k = 0; k < bytes.length; k++) bytes[k] = characters.charCodeAt(k);
    return new ARRAYS[value.$array](bytes.buffer);
  });
}
