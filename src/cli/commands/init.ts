import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { InputError, describeProblem } from '../../input/errors.js';
import { type Files, fileNameOf } from '../../input/files.js';
import { disk, packageFile } from '../../node/disk.js';
import { writeNewFiles } from '../../node/output-folder.js';
import { printable } from '../../report/shared/text-table.js';
import { examples } from '../arguments.js';
import { bundledIfAbsent } from '../input-file.js';
import { warn } from '../output.js';
import { pasteable } from '../pasteable.js';

const TEMPLATES = { static: 'static.yaml', age_structured: 'age-structured.yaml' };
const SCENARIO = 'scenario.yaml';
const SCHEMA = 'scenario.schema.json';

/** Restarts may find a better fit. The other analyses would only take time. */
const NO_ANALYSES = { profiles: undefined, retrospectives: undefined, mcmc: undefined, projection: undefined };

interface Flags {
  readonly model: keyof typeof TEMPLATES;
  readonly from?: string;
  readonly boxes?: string;
  readonly effort?: string;
}

export const command = new Command('init')
  .description('Write a commented scenario and its tables, ready to run and to change')
  .argument('[folder]', 'where to write them; no file is overwritten', '.')
  .addOption(
    new Option('--model <name>', 'of the population')
      .choices(Object.keys(TEMPLATES))
      .default('static')
      .conflicts('from'),
  )
  .option('--from <assessment>', 'fit this YAML or Casal2 assessment, and make the scenario from its stock')
  .option('--boxes <table>', 'with --from: spread the stock over these boxes')
  .option('--effort <table>', 'with --boxes: fish them with this effort, by year and box')
  .addHelpText(
    'after',
    examples(
      'isobath init my-fishery',
      'isobath init my-fishery --model age_structured',
      'isobath init self-test --from config.csl2',
      'isobath init my-stock --from config.csl2 --boxes boxes.csv --effort effort.csv',
    ),
  )
  .action(init);

async function init(folder: string, flags: Flags): Promise<void> {
  const { model, from, boxes, effort } = flags;
  if (boxes !== undefined && from === undefined)
    throw new InputError({ field: '--boxes', message: 'this goes with --from', remedy: 'Name an assessment too' });
  if (effort !== undefined && boxes === undefined)
    throw new InputError({
      field: '--effort',
      message: 'this goes with --boxes',
      remedy: 'Name the boxes that it refers to',
    });
  if (from !== undefined) return initFrom(folder, bundledIfAbsent(from), flags);
  const starter = (name: string): string => readFileSync(packageFile(`scenarios/starter/${name}`), 'utf8');
  write(folder, {
    [SCENARIO]: starter(TEMPLATES[model]),
    'boxes.csv': starter('boxes.csv'),
    'effort.csv': starter('effort.csv'),
  });
  console.log(`\nThe scenario runs as it is. Put in your own figures, then:\n  ${commandLine('check', folder)}`);
}

async function initFrom(folder: string, from: string, { boxes, effort }: Flags): Promise<void> {
  const [{ loadAssessment }, { analyseAssessment }, { scenarioFromFit }, { ssbGap, ssbGapText }] = await Promise.all([
    import('../../assess/load.js'),
    import('../../assess/analyse.js'),
    import('../../report/init/scenario-from-fit.js'),
    import('../../report/init/ssb-gap.js'),
  ]);
  const assessment = await loadAssessment(disk, from);
  assessment.warnings.map(describeProblem).forEach(warn);
  const { base } = assessment;
  const fitOnly = base && {
    ...assessment,
    base: { ...base, analyses: { ...base.analyses, ...NO_ANALYSES }, catchLimit: undefined },
  };
  const results = fitOnly && (await analyseAssessment(fitOnly)).integrated;
  if (!results || !Number.isFinite(results.model.objective.value(results.point))) {
    const remedy = base ? 'See why with isobath assess' : 'Add "integrated" to its estimators';
    throw new InputError({
      file: from,
      message: 'this has no fitted integrated model to make a scenario from',
      remedy,
    });
  }
  if (results.status !== 'ok')
    warn(`the status of the fit is ${results.status}, so the scenario's stock may be arbitrary. See isobath assess.`);
  const { files, notes, warnings } = await scenarioFromFit(disk, results, {
    from,
    name: fileNameOf(assessment.name) || 'My stock',
    boxes,
    effort,
  });
  const unwritten: Files = {
    resolve: (_, relative) => relative,
    read: (name) => Promise.resolve(Buffer.from(files[name])),
  };
  const gap = await ssbGap(unwritten, SCENARIO, results);
  [...warnings, ...gap.warnings].map(describeProblem).forEach(warn);
  write(folder, files);
  console.log(
    `\nThe operating model only approximates the assessment in these ways:\n${notes.map((note) => `  - ${printable(note)}`).join('\n')}`,
  );
  console.log(`\n${ssbGapText(gap)}`);
  console.log(
    `\n${boxes === undefined ? 'For the self-test' : 'To see what space does to the assessment'}:\n  ${commandLine('bench', folder)}`,
  );
}

/** Writes a scenario with its tables and its schema, and lists them. */
function write(folder: string, given: Readonly<Record<string, string | Uint8Array>>): void {
  const files = {
    ...given,
    [SCENARIO]: `# yaml-language-server: $schema=./${SCHEMA}\n${String(given[SCENARIO])}`,
    [SCHEMA]: readFileSync(packageFile(`dist/schemas/${SCHEMA}`), 'utf8'),
  };
  writeNewFiles(folder, files);
  console.log(
    Object.keys(files)
      .map((name) => printable(join(folder, name)))
      .join('\n'),
  );
}

function commandLine(command: string, folder: string): string {
  return pasteable(['isobath', command, printable(join(folder, SCENARIO))]);
}
