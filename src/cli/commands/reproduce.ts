import { join } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../../input/errors.js';
import { disk, packageFile } from '../../node/disk.js';
import { writeNewFiles } from '../../node/output-folder.js';
import { PAPERS } from '../../reproduce/papers.js';
import { recordsOf } from '../../reproduce/records.js';
import { type PaperResult, reproducePaper } from '../../reproduce/reproduce.js';
import { reproductionText } from '../../reproduce/terminal.js';
import { examples, folderName } from '../arguments.js';
import { printJson } from '../output.js';

interface Flags {
  readonly inputs?: string;
  readonly out?: string;
  readonly json?: boolean;
}

export const command = new Command('reproduce')
  .description('Set published figures beside ours')
  .argument('[paper]', `one of ${Object.keys(PAPERS).join(', ')} (default: all)`)
  .option('--inputs <folder>', `use your copy of the paper's folder in ${packageFile('scenarios')}`, folderName)
  .option('--out <folder>', 'write report.html, the tables and the figures there', folderName)
  .option('--json', 'print the rows as one JSON document')
  .addHelpText('after', examples('isobath reproduce', 'isobath reproduce subarea-48.4 --out figures'))
  .action(reproduce);

async function reproduce(paper: string | undefined, { inputs, out, json }: Flags): Promise<void> {
  if (inputs !== undefined && paper === undefined) {
    throw new InputError({
      field: '--inputs',
      message: 'a folder holds the inputs of one paper',
      remedy: 'Name the paper',
    });
  }
  const results: PaperResult[] = [];
  for (const name of paper === undefined ? Object.keys(PAPERS) : [paper]) {
    const folder = inputs ?? packageFile(`scenarios/${name}`);
    if (paper === undefined && process.stderr.isTTY) console.error(`Computing ${name}…`);
    results.push(await reproducePaper(name, { files: disk, path: (file) => join(folder, file) }));
  }
  if (!json) console.log(reproductionText(results));
  if (out !== undefined) {
    const { reproductionFiles } = await import('../../reproduce/report.js');
    writeNewFiles(out, await reproductionFiles(results));
    console.error(`Saved in ${out}: open report.html.`);
  }
  if (json) printJson(recordsOf(results));
}
