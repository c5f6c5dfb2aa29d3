// Builds dist/page/: static files that need no server. The workers' code and the presets are written into page.js.
import { copyFileSync, readFileSync, readdirSync, appendFileSync } from 'node:fs';
import { build } from 'rolldown';
import { parse } from 'yaml';
import { notices } from './notices.js';

const PAGE = 'dist/page';
const output = { format: 'iife', minify: true, codeSplitting: false };

const filesIn = (folder) =>
  readdirSync(`scenarios/${folder}`)
    .sort()
    .map((file) => `${folder}/${file}`);
const textOf = (path) => readFileSync(`scenarios/${path}`, 'utf8');

/** The page opens on the first, which is the README's. */
function presets() {
  const cases = filesIn('agnew-2006').filter((path) => path.endsWith('.yaml'));
  const groups = [
    {
      label: 'South Georgia',
      scenarios: [
        { path: 'south-georgia.yaml', label: 'South Georgia, age-structured: all three estimators' },
        { path: 'south-georgia-static.yaml', label: 'South Georgia, static: Petersen and Chapman' },
        { path: 'south-georgia-depth.yaml', label: 'South Georgia by depth, with the shallows closed' },
        { path: 'well-mixed.yaml', label: 'South Georgia, well mixed: every assumption met' },
      ],
    },
    { label: 'Ross Sea', scenarios: [{ path: 'ross-sea-grid.yaml', label: 'Ross Sea, on a grid of cells' }] },
    {
      label: 'The cases of Agnew et al. (2006)',
      scenarios: cases.map((path) => ({ path, label: parse(textOf(path)).name.replace(/^Agnew /, '') })),
    },
  ];
  const paths = [
    ...groups.flatMap(({ scenarios }) => scenarios.map(({ path }) => path)),
    ...['south-georgia', 'ross-sea-grid', 'agnew-2006'].flatMap(filesIn),
  ];
  return { groups, files: Object.fromEntries(paths.map((path) => [path, textOf(path)])) };
}

const worker = await build({
  input: 'src/web/worker/main.ts',
  platform: 'browser',
  plugins: [notices()],
  output,
  write: false,
});
const intro = `const WORKER_CODE = ${JSON.stringify(worker.output[0].code)}, PRESETS = ${JSON.stringify(presets())};`;
await build({
  input: 'src/web/page/main.ts',
  plugins: [notices()],
  platform: 'browser',
  output: { ...output, intro, file: `${PAGE}/page.js` },
});
const { fileName, source } = worker.output.find(({ type }) => type === 'asset');
appendFileSync(`${PAGE}/${fileName}`, `\n${'-'.repeat(80)}\n\n${source}`);
for (const file of ['index.html', 'page.css']) copyFileSync(`src/web/${file}`, `${PAGE}/${file}`);
