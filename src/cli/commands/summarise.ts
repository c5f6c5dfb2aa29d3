import { Command } from 'commander';
import { InputError, describeProblem } from '../../input/errors.js';
import { visitTable } from '../../node/large-table.js';
import { writeNewFiles } from '../../node/output-folder.js';
import { scoreTables } from '../../report/bench/csv-files.js';
import { scoresText } from '../../report/bench/terminal.js';
import { REPLICATE_COLUMNS, ReplicateTable } from '../../study/score/replicate-table.js';
import { examples, folderName } from '../arguments.js';
import { printJson, warn } from '../output.js';
import { type TableFlags, columnOption, taxonOption, withTables } from '../table-flags.js';

export const command = new Command('summarise')
  .description('Score any table laid out like replicates.csv, such as that of an estimator written in R')
  .argument('<tables...>', `with the columns ${Object.keys(REPLICATE_COLUMNS).join(', ')}; several are scored as one`)
  .addOption(columnOption())
  .addOption(taxonOption())
  .option('--out <folder>', 'write summary.csv, differences.csv and failures.csv there', folderName)
  .option('--json', 'print the whole summary as JSON')
  .addHelpText('after', examples('isobath summarise results/replicates.csv my-estimates.csv --out compared'))
  .action(summarise);

async function summarise(
  tables: string[],
  { out, json, ...flags }: TableFlags & { out?: string; json?: boolean },
): Promise<void> {
  const replicates = new ReplicateTable();
  await withTables(flags, async (files) => {
    for (const file of tables) {
      let rows = 0;
      const add: ReplicateTable['add'] = (part) => {
        rows += part.rows.length;
        replicates.add(part);
      };
      (await visitTable(file, REPLICATE_COLUMNS, add, files)).map(describeProblem).forEach(warn);
      if (rows === 0)
        throw new InputError({ file, message: 'the table has no rows', remedy: 'Give one for each estimate' });
    }
  });
  const scores = replicates.scores();
  if (out !== undefined) writeNewFiles(out, scoreTables(scores));
  if (json) printJson({ summary: scores.summary });
  else console.log(scoresText(scores));
}
