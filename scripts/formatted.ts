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
