// Writes dist/schemas/<kind>.schema.json from the very schemas that validate the input files.
import { mkdirSync, writeFileSync } from 'node:fs';
import { bundle } from './bundle.js';

await bundle({ 'json-schemas': 'src/cli/json-schemas.ts' }, 'build/schema');
const { jsonSchemas } = await import('../build/schema/json-schemas.js');

mkdirSync('dist/schemas', { recursive: true });
for (const [kind, schema] of Object.entries(await jsonSchemas())) {
  writeFileSync(`dist/schemas/${kind}.schema.json`, `${JSON.stringify(schema, null, 2)}\n`);
}
