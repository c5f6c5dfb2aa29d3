// The project's yardstick: npm run bench:speed [-- TOPIC...]. Each file here that exports `measure` is a topic.
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename } from 'node:path';
import { significant } from '../../src/report/shared/numbers.js';
import { textTable } from '../../src/report/shared/text-table.js';
import type { Measurement } from './measurement.js';

const FOLDER = 'bench/speed';
const RESULT = 'build/measurements.json';

function verdict({ value, atLeast, atMost }: Measurement): string {
  if (atLeast !== undefined) return `≥ ${atLeast}: ${value >= atLeast ? 'met' : 'MISSED'}`;
  return atMost === undefined ? '' : `≤ ${atMost}: ${value <= atMost ? 'met' : 'MISSED'}`;
}

/** In a process of its own, so that no topic inherits another's memory or compiled code. */
function measure(topic: string): Measurement[] {
  execFileSync(process.execPath, ['scripts/run.js', `${FOLDER}/${topic}.ts`, `--save-measurements=${RESULT}`], {
    stdio: 'inherit',
  });
  return JSON.parse(readFileSync(RESULT, 'utf8'));
}

const topics = readdirSync(FOLDER)
  .filter(
    (file) =>
      file.endsWith('.ts') && /^export async function measure\(/m.test(readFileSync(`${FOLDER}/${file}`, 'utf8')),
  )
  .map((file) => basename(file, '.ts'));
const requested = process.argv.slice(2);
const unknown = requested.find((topic) => !topics.includes(topic));
if (unknown !== undefined) {
  console.error(`There is no topic "${unknown}". Choose from: ${topics.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model.trim()}, ${availableParallelism()} cores, Node ${process.version}`);
for (const topic of requested.length > 0 ? requested : topics) {
  const table = textTable<Measurement>(
    [
      { title: topic, cell: ({ name }) => name, align: 'left' },
      { title: 'value', cell: ({ value }) => significant(value, 3) },
      { title: 'unit', cell: ({ unit }) => unit, align: 'left' },
      { title: 'target', cell: verdict, align: 'left' },
      { title: '', cell: ({ note }) => note ?? '', align: 'left' },
    ],
    measure(topic),
  );
  console.log(`\n${table}`);
}
