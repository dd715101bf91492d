import { isOfPreview } from '../report/messages';
import type { StudySource } from '../study/source';
import type { Panel } from './panel';
import type { Reply, SolverPool } from './worker/protocol';

const PAUSE_MILLISECONDS = 200;

/** Keeps the panel's picture of the case in step with its text, for as long as that tab is open. */
export class Previewer {
  private drawn?: string;
  private timer?: NodeJS.Timeout;
  private controller?: AbortController;

  constructor(
    private readonly panel: Panel,
    private readonly pool: SolverPool,
    private readonly onRead: (path: string) => void,
  ) {}

  /** Waits for a pause in the typing. */
  follow(source: StudySource): void {
    clearTimeout(this.timer);
    if (isOfPreview(this.panel.tab)) this.timer = setTimeout(() => this.draw(source), PAUSE_MILLISECONDS);
  }

  /** A file that the case reads has changed, so the same text may give another picture. */
  forget(): void {
    this.drawn = undefined;
  }

  async draw(source: StudySource): Promise<void> {
    if (source.text === this.drawn) return;
    this.drawn = source.text;
    this.stop();
    this.controller = new AbortController();
    const onReply = (reply: Reply): void => {
      if (reply.kind === 'read') this.onRead(reply.path);
      if (reply.kind === 'previewed') this.panel.update({ preview: reply.preview, previewProblems: [] });
      if (reply.kind === 'refused') this.panel.update({ previewProblems: reply.problems });
    };
    await this.pool
      .run({ kind: 'preview', source }, this.controller.signal, onReply)
      .catch(({ message }: Error) => this.panel.update({ previewProblems: [{ message }] }));
  }

  stop(): void {
    clearTimeout(this.timer);
    this.controller?.abort();
  }
}
