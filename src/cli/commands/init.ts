import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { packageFile } from '../../node/disk.js';
import { writeNewFiles } from '../../node/output-folder.js';
import { printable } from '../../report/shared/text-table.js';
import { examples } from '../arguments.js';
import { pasteable } from '../pasteable.js';

const TEMPLATES = { static: 'static.yaml', age_structured: 'age-structured.yaml' };
const SCENARIO = 'scenario.yaml';
const SCHEMA = 'scenario.schema.json';

export const command = new Command('init')
  .description('Write a commented scenario and its tables, ready to run and to change')
  .argument('[folder]', 'where to write them; no file is overwritten', '.')
  .addOption(new Option('--model <name>', 'of the population').choices(Object.keys(TEMPLATES)).default('static'))
  .addHelpText('after', examples('isobath init my-fishery', 'isobath init my-fishery --model age_structured'))
  .action(init);

function init(folder: string, { model }: { readonly model: keyof typeof TEMPLATES }): void {
  const starter = (name: string): string => readFileSync(packageFile(`scenarios/starter/${name}`), 'utf8');
  const files = {
    [SCENARIO]: `# yaml-language-server: $schema=./${SCHEMA}\n${starter(TEMPLATES[model])}`,
    'boxes.csv': starter('boxes.csv'),
    'effort.csv': starter('effort.csv'),
    [SCHEMA]: readFileSync(packageFile(`dist/schemas/${SCHEMA}`), 'utf8'),
  };
  writeNewFiles(folder, files);
  const pathOf = (name: string): string => printable(join(folder, name));
  console.log(Object.keys(files).map(pathOf).join('\n'));
  console.log(
    `\nThe scenario runs as it is. Put in your own figures, then:\n  ${pasteable(['isobath', 'check', pathOf(SCENARIO)])}`,
  );
}
