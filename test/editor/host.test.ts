import { join } from 'node:path';
import { runTests } from '@vscode/test-electron';
import { buildSync } from 'esbuild';
import { expect, inject, onTestFinished, test } from 'vitest';
import { desktopVSCode } from '../../scripts/vscode/desktop';
import { Editor } from '../../scripts/vscode/editor';

async function runInServer(editor, paths) {
  await editor.launch();
  let exit;
  const exited = new Promise((resolve) => (exit = resolve));
  await editor.page.exposeFunction('codeAutomationExit', exit);
  await editor.page.exposeFunction('codeAutomationLog', (_type, words) => {
    const line = words.join(' ');
    if (line.includes('in-host:')) console.log(line.slice(line.indexOf('in-host:')));
  });
  await editor.visit(paths);
  return exited;
}

test('the in-host suite passes on the packaged extension', { timeout: 600_000 }, async () => {
  const editor = new Editor(inject('vsix'));
  onTestFinished(() => editor.stop());
  const paths = {
    extensionDevelopmentPath: editor.extensionFolder,
    extensionTestsPath: join(editor.extensionFolder, 'suite.js'),
  };
  buildSync({
    entryPoints: ['test/editor/host/suite.ts'],
    outfile: paths.extensionTestsPath,
    platform: 'node',
    format: 'cjs',
  });

  const desktop = await desktopVSCode();
  if (!desktop) {
    console.log(
      'No desktop VS Code can open a window here, so the in-host suite runs in the VS Code server.',
    );
    return expect(await runInServer(editor, paths)).toBe(0);
  }
  console.log(`The in-host suite runs in ${desktop}`);
  const profile = ['user-data', 'extensions'].map((name) => `--${name}-dir=${join(editor.folder, name)}`);
  const extensionTestsEnv = { ELECTRON_RUN_AS_NODE: undefined };
  expect(
    await runTests({ ...paths, vscodeExecutablePath: desktop, launchArgs: profile, extensionTestsEnv }),
  ).toBe(0);
});
