import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, inject } from 'vitest';
import { Editor, type EditorOptions } from '../../scripts/vscode/editor';

/** One VS Code for a file of tests. Each test starts with nothing open, and one that fails leaves a screenshot. */
export function useEditor(options?: EditorOptions) {
  const editor = new Editor(inject('vsix'), options);
  beforeAll(() => editor.start());
  afterAll(() => editor.stop());
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') {
      const path = join('.vscode-test', `${task.name.replace(/\W+/g, '-')}.png`);
      await editor.page.screenshot({ path });
      console.log(`Screenshot of the failure: ${path}`);
    }
    await editor.reset();
  });
  return editor;
}
