import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type * as vscode from 'vscode';
import type { Content } from '../report/content';
import type { StudySource } from '../study/source';
import { type Basis, significantText, stampOf } from './basis';

/** What is stored of a solve and of a study. The maps are large, and are resolved again instead. */
export interface Stored {
  results: { basis: Basis } & Pick<Content, 'results' | 'comparison'>;
  study: { basis: Basis } & Pick<Content, 'study' | 'rows'>;
}

/** Beyond this the oldest results go. */
const MOST_BYTES = 512 * 2 ** 20;

/**
 * Keeps results in the extension's own storage, so that they outlive the panel and the window. They are found by the text
 * that was solved, and not by the name of its file, so a case keeps them through any change of name.
 */
export class Shelf {
  private readonly folder: string;
  /** Results of another build of the solver are never shown as this one's. */
  private readonly build: string;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(context: vscode.ExtensionContext) {
    this.folder = join(context.globalStorageUri.fsPath, 'results');
    this.build = `${context.extension.packageJSON.version} ${stampOf(context.asAbsolutePath('dist/worker.js'))}`;
  }

  async take<Kind extends keyof Stored>(
    kind: Kind,
    { text, folder }: StudySource,
  ): Promise<Stored[Kind] | undefined> {
    const read = (file: string): Promise<Stored[Kind] | undefined> =>
      this.inTurn(async () => deserialize(await readFile(file)));
    return (await read(this.fileOf(kind, text))) ?? read(this.fileOf(kind, text, folder));
  }

  put<Kind extends keyof Stored>(kind: Kind, stored: Stored[Kind]): Promise<unknown> {
    const { source, files } = stored.basis;
    return this.inTurn(async () => {
      const draft = join(this.folder, randomUUID());
      await mkdir(this.folder, { recursive: true });
      try {
        await writeFile(draft, serialize(stored));
        await rename(draft, this.fileOf(kind, source.text, files.length > 0 ? source.folder : undefined));
      } finally {
        await rm(draft, { force: true });
      }
      await this.makeRoom();
    });
  }

  /** Ends when all that was put is on the disk. */
  settled(): Promise<unknown> {
    return this.queue;
  }

  /** The same text is another part in another folder, if it reads a file there. */
  private fileOf(kind: keyof Stored, text: string, folder = ''): string {
    const key = JSON.stringify([this.build, kind, folder, significantText(text)]);
    return join(this.folder, createHash('sha256').update(key).digest('hex'));
  }

  /** A failure costs only a solve, so it is not reported. */
  private inTurn<T>(work: () => Promise<T>): Promise<T | undefined> {
    const done = this.queue.then(work).catch(() => undefined);
    this.queue = done;
    return done;
  }

  private async makeRoom(): Promise<void> {
    const paths = (await readdir(this.folder)).map((name) => join(this.folder, name));
    const files = await Promise.all(paths.map(async (path) => ({ path, ...(await stat(path)) })));
    const [newest, ...older] = files.sort((a, b) => b.mtimeMs - a.mtimeMs);
    let total = newest.size;
    for (const { path, size } of older) if ((total += size) > MOST_BYTES) await rm(path, { force: true });
  }
}
