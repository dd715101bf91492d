import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

test.each([
  ['src/plane/a.ts', "import type { A } from '../adapt/plan';", 1],
  ['src/pgd/form/a.ts', "export { A } from '../solve/planeSolve';", 1],
  ['src/cli/a.ts', "await import('../extension/panel');", 1],
  ['src/extension/a.ts', "import type { A } from '../../webview/app';", 1],
  ['src/elsewhere/a.ts', "import { A } from '../base/fault';", 1],
  ['webview/a.ts', "import { A } from '../src/linalg/heap';", 1],
  ['src/adapt/a.ts', "import { A } from '../plane/nodes';", 0],
])('in %s, the linter finds in %s this many imports the wrong way: %i', async (filePath, text, count) => {
  const [{ messages }] = await new ESLint().lintText(text, { filePath });
  expect(messages.filter(({ ruleId }) => ruleId === 'pgd/layers')).toHaveLength(count);
});
