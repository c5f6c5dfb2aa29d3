import { Command, Option } from 'commander';
import type { Results } from '../../assess/analyse.js';
import type { Switch } from '../../assess/analyses.js';
import { type Assessment, runAssessment } from '../../assess/assessment.js';
import { InputError, describeProblem } from '../../input/errors.js';
import { disk } from '../../node/disk.js';
import { makeFolder, refuseToOverwrite, writeNewFiles } from '../../node/output-folder.js';
import { examples, folderName } from '../arguments.js';
import { addEstimatorsOption, allowExternalOption, threadsOption } from '../flags.js';
import { printJson, warn } from '../output.js';
import { type TableFlags, columnOption, taxonOption, withTables } from '../table-flags.js';

interface Flags extends TableFlags, Partial<Record<Switch, boolean>> {
  readonly at?: string;
  readonly threads?: number;
  readonly out?: string;
  readonly json?: boolean;
}

/** Each flag's help, and what is said as its work begins. */
const SWITCHES: Readonly<Record<Switch, { help: string; doing?: string }>> = {
  reweighting: { help: 'estimate the weights of the data from the residuals' },
  restarts: { help: 'fit again from jittered values', doing: 'Restarting from jittered values' },
  profiles: { help: 'profile the objective over B0, by component', doing: 'Profiling' },
  retrospectives: { help: 'fit again without each of the last 5 years', doing: 'Fitting the retrospectives' },
  mcmc: { help: 'sample the posterior', doing: 'Sampling the posterior' },
  projection: { help: 'project 35 years and find the catch limit', doing: 'Projecting' },
};
const NEED_A_FIT: readonly string[] = ['restarts', 'profiles', 'retrospectives', 'mcmc'];

export const command = new Command('assess')
  .description('Run the estimators on real data')
  .argument('<file>', 'a YAML file that names the tables and the estimators, or a Casal2 .csl2')
  .addOption(columnOption())
  .addOption(taxonOption())
  .addOption(addEstimatorsOption())
  .addOption(allowExternalOption())
  .option('--out <folder>', 'write CSV files, charts and report.html there', folderName)
  .option('--json', 'print the results as one JSON document')
  .optionsGroup('For an integrated model (a key of the same name in the YAML file gives settings):');
for (const [name, { help }] of Object.entries(SWITCHES)) command.option(`--${name}`, help);
command
  .optionsGroup('Also for an integrated model:')
  .addOption(
    new Option('--at <file>', "evaluate at these parameters, in Casal2's format, without fitting").conflicts([
      ...NEED_A_FIT,
    ]),
  )
  .addOption(threadsOption('for the chains of the MCMC (default: one for each core)'))
  .addHelpText(
    'after',
    examples(
      'isobath assess scenarios/subarea-48.4/chapman.yaml --out results',
      'isobath assess config.csl2 --profiles --mcmc --projection --out results',
      'isobath assess config.csl2 --at results/parameters.txt',
    ),
  )
  .action(assess);

async function assess(file: string, flags: Flags): Promise<void> {
  const { out, json } = flags;
  const { loadAssessment } = await import('../../assess/load.js');
  const switches = (Object.keys(SWITCHES) as Switch[]).filter((name) => flags[name]);
  const assessment = await withTables(flags, (files) => loadAssessment(files, file, switches, flags.addEstimators));
  for (const problem of assessment.warnings) warn(describeProblem(problem));
  const estimated =
    assessment.base || flags.at !== undefined
      ? await analyse(assessment, flags)
      : { estimates: runAssessment(assessment) };

  const spatial =
    assessment.spatial &&
    (await (
      await import('../../assess/spatial.js')
    ).spatialResults(assessment.spatial, assessment.observations, estimated.estimates));
  const results = { ...estimated, spatial };
  if (out !== undefined) {
    const { assessmentFiles } = await import('../../report/assess/files.js');
    writeNewFiles(out, assessmentFiles(assessment, results));
  }
  const { assessmentJson, assessmentText } = await import('../../report/assess/output.js');
  if (json) printJson(await assessmentJson(results));
  else console.log(await assessmentText(assessment, results));
}

async function analyse(assessment: Assessment, { at, threads, out }: Flags): Promise<Results> {
  const { base } = assessment;
  if (!base) {
    const message = 'this is for an integrated model, and the assessment has none';
    throw new InputError({ field: '--at', message, remedy: 'Add "integrated" to the estimators, or leave this out' });
  }
  const { ignoredLines } = await import('../../report/assess/model/words.js');
  for (const line of ignoredLines(base)) console.error(line);
  const { analysesAskedFor } = await import('../../assess/analyses.js');
  const asked = analysesAskedFor(base.analyses);
  if (out !== undefined && asked.length > 0) {
    refuseToOverwrite(out, ['estimates.csv', 'report.html']);
    makeFolder(out);
  }
  const { readParameterFile } = await import('../../assess/parameter-file.js');
  const sets = at === undefined ? at : await readParameterFile(disk, at, base);
  const skipped = asked.filter((name) => NEED_A_FIT.includes(name));
  if (sets && skipped.length > 0) warn(`with --at nothing is fitted, so these are left out: ${skipped.join(', ')}.`);
  if (sets && sets.length > 1)
    warn(`${at} has ${sets.length} sets of values. Only a projection uses any but the first.`);

  const { analyseAssessment } = await import('../../assess/analyse.js');
  const { onThreads } = await import('../../node/chain-threads.js');
  const { modelWarnings } = await import('../../report/assess/model/warnings.js');
  const { posteriorWarnings } = await import('../../report/assess/posterior/posterior-text.js');
  const onStart = (name: Switch): void => console.error(`${SWITCHES[name].doing}...`);
  const results = await analyseAssessment(assessment, { at: sets, runChains: onThreads(threads), onStart });
  if (results.integrated) modelWarnings(results.integrated).forEach(warn);
  if (results.integrated?.posterior) posteriorWarnings(results.integrated.posterior).forEach(warn);
  return results;
}
