import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { STRIP } from './cases';
import { useEditor } from './useEditor';

// A limit of 8 GB leaves VS Code room, but not the 10 GB that WebAssembly reserves.
const editor = useEditor({ addressLimit: 8000, settings: { 'pgd.memoryLimit': 100_000 } });

test('the setting pgd.memoryLimit has a maximum below 4 GB', () => {
  expect(manifest.contributes.configuration.properties['pgd.memoryLimit'].maximum).toBeLessThan(4096);
});

test.runIf(process.platform === 'linux')(
  'under ulimit -v, the message says what a user of the editor can do',
  async () => {
    await editor.open('limited.pgd', STRIP);
    await editor.command('PGD: Solve Case');
    const message = await editor.panel.locator('.notices.error').innerText();
    expect(message).toMatch(/Start VS Code from a shell .* or use the pgd command/);
    expect(message).not.toContain('--');
  },
);
