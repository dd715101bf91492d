import { isOfPreview } from '../report/messages';
import type { StudySource } from '../study/source';
import { type Basis, isCurrent, type ReadFile } from './basis';
import type { Display } from './display';
import type { Reply } from './worker/protocol';
import type { Workers } from './workers';

/** Keeps the panel's picture of the case in step with its text, for as long as a tab that needs it is open. */
export class Previewer {
  private drawn?: Basis;

  constructor(
    private readonly display: Display,
    private readonly lane: Workers['reading'],
    private readonly onRead: (file: ReadFile) => void,
  ) {}

  async follow(source: StudySource): Promise<void> {
    if (this.display.panel && isOfPreview(this.display.tab)) await this.draw(source);
  }

  async draw(source: StudySource): Promise<void> {
    const settingsOf = ({ within, set }: StudySource): string => JSON.stringify([within, set]);
    if (isCurrent(this.drawn, source) && settingsOf(this.drawn!.source) === settingsOf(source)) return;
    const { display } = this;
    const { files } = (this.drawn = { source, files: [] } as Basis);
    const onReply = (reply: Reply): void => {
      if (reply.kind === 'read') {
        files.push(reply.file);
        this.onRead(reply.file);
      }
      if (reply.kind === 'previewed') display.update({ preview: reply.preview, previewProblems: [] });
      if (reply.kind === 'refused') display.update({ previewProblems: reply.problems });
    };
    await this.lane
      .run(this, { kind: 'preview', source }, onReply)
      .catch(({ message }: Error) => display.update({ previewProblems: [{ message }] }));
  }
}
