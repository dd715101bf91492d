// Takes the README's picture in a real VS Code: npm run screenshot
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE } from './vscode/cache';
import { Editor } from './vscode/editor';
import { packageExtension } from './vscode/vsix';

const PICTURE = 'docs/images/panel.png';

const CASE = `title: Open-hole laminate in tension
units: mm
parameters:
  theta: {value: 45, from: 15, to: 75}
  hole: {value: 3, from: 1, to: 8}
geometry:
  shape: rectangle
  length: 120
  width: 36
  holes:
    - {x: length / 2, y: width / 2, radius: hole}
materials:
  carbon:
    E1: 140 GPa
    E2: 10 GPa
    G12: 5 GPa
    nu12: 0.3
    nu23: 0.47
    strength: {Xt: 2200, Xc: 1400, Yt: 60, Yc: 200, S12: 90}
layers: # bottom to top
  - material: carbon
    layup: "[theta/0/-theta/90]s"
    plyThickness: 0.25
supports:
  left: {ux: 0}
  right: {ux: 0.15}
probes:
  rim: {x: 60, y: 21.5, z: 0.625}
`;

mkdirSync(CACHE, { recursive: true });

const editor = new Editor(packageExtension(join(CACHE, 'screenshot.vsix')), {
  viewport: { width: 1500, height: 1000 },
  pixelRatio: 1.5,
  settings: { 'editor.fontSize': 12.5, 'breadcrumbs.enabled': false },
});
try {
  await editor.start();
  await editor.open('open-hole.pgd', CASE);
  await editor.command('PGD: Solve Case');
  const { panel } = editor;
  await panel.locator('#theory').waitFor({ timeout: 150_000 });
  await panel.locator('#tab-strength').click();
  await panel.locator('[data-layer="interface 6"] button').click();
  await panel.locator('#section').waitFor();
  await panel.locator('#locator').focus();
  for (let step = 0; step < 4; step++) await editor.page.keyboard.press('+');
  await panel.locator('#locator').blur();
  await editor.page.mouse.move(0, 0);
  await panel.locator('#unresolved').waitFor({ state: 'hidden', timeout: 150_000 });
  await editor.page.waitForTimeout(1500);
  await editor.page.screenshot({ path: PICTURE });
  console.log(`Wrote ${PICTURE}`);
} finally {
  await editor.stop();
}
