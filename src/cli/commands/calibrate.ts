import { Command } from 'commander';
import { calibrate } from '../../habitat/calibration.js';
import { describeProblem } from '../../input/errors.js';
import { writeNewFiles } from '../../node/output-folder.js';
import { calibrationFiles, calibrationText, ruleRows } from '../../report/calibrate/calibration.js';
import { examples, folderName, numberWhere } from '../arguments.js';
import { printJson, warn } from '../output.js';
import { type TableFlags, columnOption, taxonOption, withTables } from '../table-flags.js';

const MOST_KM = 500;
const kilometres = numberWhere((km) => km > 0 && km <= MOST_KM, `Give a distance above 0 and up to ${MOST_KM}.`);

interface Flags extends TableFlags {
  readonly medianKm?: number;
  readonly out?: string;
  readonly json?: boolean;
}

export const command = new Command('calibrate')
  .description("Fit the movement rule to a scenario's boxes, so that mixed tags follow the fish")
  .argument('<file>', 'a scenario')
  .option('--median-km <km>', "the median distance that a fish moves in a year (default: the file's)", kilometres)
  .addOption(columnOption())
  .addOption(taxonOption())
  .option('--out <folder>', 'write calibration.csv and a chart there', folderName)
  .option('--json', 'print the rules as one JSON document')
  .addHelpText('after', examples('isobath calibrate my-fishery/scenario.yaml --median-km 15'))
  .action(run);

async function run(file: string, { medianKm, out, json, ...flags }: Flags): Promise<void> {
  const { loadGrounds } = await import('../../scenario/grounds.js');
  const { grounds, boxNames, warnings } = await withTables(flags, (files) => loadGrounds(files, file, medianKm));
  warnings.map(describeProblem).forEach(warn);
  const calibration = calibrate(grounds);
  const rules = ruleRows(grounds, calibration);
  if (out !== undefined) writeNewFiles(out, await calibrationFiles(grounds, boxNames, calibration));
  if (json) printJson({ status: calibration.status, rules });
  else console.log(calibrationText(calibration, rules));
}
