// Takes the README's picture in a real VS Code: npm run screenshot
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE } from './vscode/cache';
import { Editor } from './vscode/editor';
import { packageExtension } from './vscode/vsix';

const PICTURE = 'docs/images/panel.png';

mkdirSync(CACHE, { recursive: true });

const editor = new Editor(packageExtension(join(CACHE, 'screenshot.vsix')), {
  viewport: { width: 1500, height: 1000 },
  pixelRatio: 1.5,
  settings: { 'editor.fontSize': 12.5, 'breadcrumbs.enabled': false },
});
try {
  await editor.start();
  await editor.open('laminate.pgd', readFileSync('media/templates/laminate.pgd'));
  await editor.command('PGD: Solve Case');
  const { panel } = editor;
  await panel.locator('#theory').waitFor();
  await panel.locator('#tab-fields').click();
  await panel.locator('#component').selectOption('syy');
  await panel.locator('#ply').selectOption('12');
  await panel.locator('#cutAlong').selectOption('y');
  await panel.locator('#map[aria-label^="σyy"]').waitFor();
  await editor.page.mouse.move(0, 0);
  await editor.page.waitForTimeout(1500);
  await editor.page.screenshot({ path: PICTURE });
  console.log(`Wrote ${PICTURE}`);
} finally {
  await editor.stop();
}
