import type { StudySource } from '../study/source';
import { type Basis, isCurrent, type ReadFile } from './basis';
import type { Display } from './display';
import type { Reply } from './worker/protocol';
import type { Workers } from './workers';

/** Draws the provisional answer, which the panel shows until a solve replaces it. */
export class Sketcher {
  /** What the sketch on show follows from. */
  shown?: Basis;
  /** The last one that was asked for, while it is under way. */
  private pending?: { basis: Basis; done: Promise<void> };
  /** A sketch from before the last `clear` is no longer wanted. */
  private round = 0;

  constructor(
    private readonly display: Display,
    private readonly lane: Workers['sketching'],
    private readonly onRead: (file: ReadFile) => void,
    private readonly onChange: () => void,
  ) {}

  get busy(): boolean {
    return this.pending !== undefined;
  }

  /** A case that cannot be sketched is left to the solve, which says why. */
  async draw(source: StudySource): Promise<void> {
    const isOfSource = (basis?: Basis): boolean =>
      isCurrent(basis, source) && basis!.source.set === source.set;
    if (isOfSource(this.pending?.basis ?? this.shown)) return this.pending?.done;
    const [basis, round]: [Basis, number] = [{ source, files: [] }, this.round];
    const onReply = (reply: Reply): void => {
      if (reply.kind === 'read') {
        basis.files.push(reply.file);
        this.onRead(reply.file);
      }
      if (reply.kind !== 'solved' || round !== this.round) return;
      this.shown = basis;
      this.display.update({ sketch: reply.results });
      this.onChange();
    };
    const done = this.lane.run(this, { kind: 'sketch', source }, onReply).catch(console.error);
    this.pending = { basis, done };
    await done;
    if (this.pending?.basis !== basis) return;
    this.pending = undefined;
    this.onChange();
  }

  clear(): void {
    this.round++;
    this.lane.drop(this);
    this.shown = this.pending = undefined;
    if (this.display.state.sketch) this.display.update({ sketch: null });
  }
}
