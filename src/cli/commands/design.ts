import { Command } from 'commander';
import { type Overrides, loadDesign } from '../../design/load.js';
import { describeProblem } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { conductDesign } from '../../node/design.js';
import { disk } from '../../node/disk.js';
import type { EngineRequest } from '../../node/engine.js';
import { makeFolder, refuseToOverwrite, writeNewFiles } from '../../node/output-folder.js';
import { TableCopies } from '../../node/table-copies.js';
import { CAPS_FILE, CATCH_FILE, scenarioFiles } from '../../report/design/scenario-files.js';
import { cautions, designText } from '../../report/design/sections.js';
import { fixed } from '../../report/shared/numbers.js';
import { printable } from '../../report/shared/text-table.js';
import { examples, folderName, wholeNumber } from '../arguments.js';
import { backendOption, seedOption, threadsOption } from '../flags.js';
import { printJson, warn } from '../output.js';
import { type TableFlags, columnOption, taxonOption, withTables } from '../table-flags.js';

interface Flags extends EngineRequest, Overrides, TableFlags {
  readonly out?: string;
  readonly json?: boolean;
}

const TABLES = ['tags', 'effort', 'by-box', 'comparison', 'zoned', 'curves', 'needs', 'frontier'];
const WRITTEN = [
  'design.yaml',
  'zones.yaml',
  CATCH_FILE,
  CAPS_FILE,
  'report.html',
  'charts',
  'tables',
  ...TABLES.map((name) => `${name}.csv`),
];

export const command = new Command('design')
  .description('Recommend a tagging programme: how many tags, where, at what cost and how safely')
  .argument('<file>', 'a design file, or a scenario')
  .option('--estimator <name>', "chapman, petersen, integrated or a label in the scenario; in place of the file's")
  .option('--replicates <n>', "for each simulation, in place of the file's", wholeNumber(2, LIMITS.replicates))
  .addOption(seedOption())
  .addOption(backendOption())
  .addOption(threadsOption())
  .addOption(columnOption())
  .addOption(taxonOption())
  .option('--out <folder>', 'write the design there as a scenario, with its report, maps and tables', folderName)
  .option('--json', 'print all the results as JSON')
  .addHelpText('after', examples('isobath design scenarios/south-georgia-design.yaml --out my-design'))
  .action(design);

async function design(file: string, flags: Flags): Promise<void> {
  const { out, json, estimator, replicates, seed, column, taxon, ...request } = flags;
  if (out !== undefined) refuseToOverwrite(out, WRITTEN);
  const loaded = await withTables({ column, taxon }, (files) =>
    loadDesign(files, file, { estimator, replicates, seed }),
  );
  loaded.warnings.map(describeProblem).forEach(warn);
  if (out !== undefined) makeFolder(out);

  const [{ scenario }] = loaded.problem.cases;
  const { chosen, manifest } = await conductDesign(loaded, request, (stage) => console.error(`${stage}...`));
  const { results } = chosen;
  const method = `Each simulation has ${fixed(scenario.replicates)} replicates, on seed ${scenario.seed} and ${manifest.backend}`;
  if (out !== undefined) {
    const { designFiles } = await import('../../report/design/files.js');
    const copies = new TableCopies('tables');
    const files = scenarioFiles(loaded, chosen, (from, table) => copies.add(disk.resolve(from, table)));
    writeNewFiles(out, { ...files, ...designFiles(results, scenario, method), ...copies.files() });
  }
  cautions(results).map(printable).forEach(warn);
  if (json) return printJson({ manifest, ...results });
  console.log(`${printable(results.name)}\n${designText(results)}\n\n${method}.`);
  console.log(
    out === undefined
      ? 'Add --out FOLDER for the design as a scenario, with a report and maps.'
      : `The design, its report and its maps are in ${out}.`,
  );
}
