import { caseJsonSchema } from '../../src/case/schema/jsonSchema';
import { formatted } from '../formatted';
import { referencePage } from './page';

/** Each generated file, by its path from the root. */
export async function generatedFiles(): Promise<[string, string][]> {
  const files = {
    'docs/case-reference.md': referencePage(),
    'syntaxes/pgd.schema.json': JSON.stringify(caseJsonSchema()),
  };
  return Promise.all(
    Object.entries(files).map(async ([path, content]) => [path, await formatted(path, content)]),
  );
}
