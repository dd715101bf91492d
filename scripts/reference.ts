// Writes the case reference and the JSON Schema from the schema in src/case/schema.
import { writeFileSync } from 'node:fs';
import { generatedFiles } from './reference/files';

for (const [path, content] of await generatedFiles()) writeFileSync(path, content);
