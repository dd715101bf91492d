import { test } from 'vitest';
import { useEditor } from './useEditor';
const editor = useEditor();
test('typing', async () => {
  await editor.open('a.pgd', '');
  await editor.page.locator('.codelens-decoration a').first().waitFor();
  const k = editor.page.keyboard;
  for (const l of [
    'units: mm',
    'parameters:',
    't: 0.5',
    '<geometry:',
    'shape: strip',
    'length: 40 mm',
    '<materials:',
    'carbon:',
    'E: 140 GPa',
    'nu: 0.3',
    '<<layers:',
    '- material: carbon',
    'layup: [0/90]',
    'plyThickness: t',
    '<<supports: {all: simple}',
    'loads:',
    '- face: top',
    'pressure: 0.1 * sin(pi*x/length)',
    '<<mesh:',
    'boundaryLayer: [0.1]',
    'elements: 4',
  ]) {
    for (const c of l) {
      if (c === '<') await k.press('Shift+Tab');
      else await k.type(c, { delay: 60 });
    }
    await editor.page.waitForTimeout(500);
    await k.press('Enter');
  }
  await editor.page.waitForTimeout(1000);
  await editor.page.screenshot({ path: '/tmp/case-typed.png' });
  await editor.command('Welcome: Open Walkthrough...');
  await editor.pick('Get Started with PGD');
  await editor.page.waitForTimeout(3000);
  await editor.page.screenshot({ path: '/tmp/case-walk.png' });
  await editor.page.locator('.monaco-button', { hasText: 'New Case' }).click();
  await editor.pick('Laminate');
  await editor.page.waitForTimeout(3000);
  await editor.page.screenshot({ path: '/tmp/case-walk2.png' });
}, 200000);
