import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

/** Generated text, as Prettier would leave it at this path. */
export async function formatted(path: string, content: string): Promise<string> {
  return format(content, {
    ...(await resolveConfig(path)),
    filepath: path,
  });
}

export function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

/** Replaces what stands between `<!-- NAME -->` and the next `<!-- end -->` in a page. */
export async function rewriteSections(path: string, sections: Record<string, string>): Promise<void> {
  let page = readFileSync(path, 'utf8');
  for (const [name, content] of Object.entries(sections))
    page = page.replace(new RegExp(`(?<=<!-- ${name} -->)[^]*?(?=<!-- end -->)`), () => `\n\n${content}\n\n`);
  writeFileSync(path, await formatted(path, page));
  console.log(`Wrote ${path}`);
}
