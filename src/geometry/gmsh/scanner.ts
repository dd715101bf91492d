import { CaseError } from '../../base/fault';

export function meshError(message: string): CaseError {
  return new CaseError(message, ['geometry', 'file']);
}

const NEWLINE = 10;
const SPACE = 32;
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Reads the values of a .msh file in turn, as text or as binary. */
export class Scanner {
  binary = false;
  littleEndian = true;
  /** The width of a size_t in a binary file. */
  sizeBytes = 8;
  section = '$MeshFormat';
  private position = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  /** An error that says where the scanner is. */
  fault(problem: string): CaseError {
    const lines = (): number =>
      this.bytes.subarray(0, this.position).filter((byte) => byte === NEWLINE).length;
    const place = this.binary ? `byte ${this.position}` : `line ${lines() + 1}`;
    return meshError(`The mesh file ${problem} (${this.section}, ${place}).`);
  }

  atEnd(): boolean {
    while (this.bytes[this.position] <= SPACE) this.position++;
    return this.position >= this.bytes.length;
  }

  word(): string {
    if (this.atEnd()) throw this.fault('is cut short');
    let word = '';
    while (this.bytes[this.position] > SPACE) word += String.fromCharCode(this.bytes[this.position++]);
    return word;
  }

  restOfLine(): string {
    const found = this.bytes.indexOf(NEWLINE, this.position);
    const end = found < 0 ? this.bytes.length : found;
    const line = this.bytes.subarray(this.position, end);
    this.position = Math.min(end + 1, this.bytes.length);
    try {
      return utf8.decode(line).trim();
    } catch {
      return new TextDecoder('windows-1252').decode(line).trim();
    }
  }

  /** A number that is written as text even in a binary file. */
  textNumber(): number {
    const word = this.word();
    if (Number.isFinite(Number(word))) return Number(word);
    if (word.startsWith('$') || this.position >= this.bytes.length) throw this.fault('is cut short');
    throw this.fault(`has "${word.slice(0, 20)}" where a number belongs`);
  }

  int(): number {
    return this.binary ? this.view.getInt32(this.advance(4), this.littleEndian) : this.textNumber();
  }

  size(): number {
    if (!this.binary || this.sizeBytes === 4) return this.int();
    return Number(this.view.getBigUint64(this.advance(8), this.littleEndian));
  }

  double(): number {
    return this.binary ? this.view.getFloat64(this.advance(8), this.littleEndian) : this.textNumber();
  }

  list<T>(count: number, read: (index: number) => T): T[] {
    if (!Number.isInteger(count) || count < 0) throw this.fault(`has ${count} where a count belongs`);
    const values: T[] = [];
    while (values.length < count) values.push(read(values.length));
    return values;
  }

  /** Moves to the start of the next `marker`. */
  skipTo(marker: string): void {
    const isHere = (): boolean =>
      [...marker].every((letter, k) => this.bytes[this.position + k] === letter.charCodeAt(0));
    for (; !isHere(); this.position++) {
      const next = this.bytes.indexOf(marker.charCodeAt(0), this.position + 1);
      this.position = next < 0 ? this.bytes.length : next - 1;
      if (next < 0) throw this.fault('is cut short');
    }
  }

  private advance(width: number): number {
    if (this.position + width > this.bytes.length) throw this.fault('is cut short');
    this.position += width;
    return this.position - width;
  }
}
