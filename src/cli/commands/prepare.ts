import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { packageFile } from '../../node/disk.js';
import { writeNewFiles } from '../../node/output-folder.js';
import { CPUE_METHODS } from '../../prepare/cpue/standardise.js';
import { prepareAges } from '../../prepare/tables/ages.js';
import { prepareGrowth, prepareMortality } from '../../prepare/tables/biology.js';
import { prepareBoxes } from '../../prepare/tables/boxes.js';
import { prepareCpue } from '../../prepare/tables/cpue.js';
import { prepareMovement } from '../../prepare/tables/movement.js';
import { type Prepared, Session } from '../../prepare/tables/session.js';
import { prepareTagLoss } from '../../prepare/tables/tag-loss.js';
import { describeOmission, preparedFiles, preparedText } from '../../report/prepare/prepared.js';
import { printable } from '../../report/shared/text-table.js';
import { examples, folderName, rangeWhere, realNumber, wholeNumber } from '../arguments.js';
import { printJson, warn } from '../output.js';
import { type TableFlags, columnOption, taxonOption, withTables } from '../table-flags.js';

interface CommonFlags extends TableFlags {
  readonly out?: string;
  readonly json?: boolean;
}

export const command = new Command('prepare')
  .description('Turn raw records into inputs for a scenario or an assessment')
  .addHelpText('after', examples('isobath prepare samples records', 'isobath prepare growth records/fish.csv'));

command
  .command('samples')
  .description('Write made-up records on which to try every analysis')
  .argument('<folder>', 'where to write them', folderName)
  .addHelpText('after', examples('isobath prepare samples records'))
  .action((folder: string) => {
    const source = packageFile('scenarios/sample-records');
    const names = readdirSync(source).filter((name) => /\.(csv|yaml|md)$/.test(name));
    writeNewFiles(folder, Object.fromEntries(names.map((name) => [name, readFileSync(join(source, name), 'utf8')])));
    console.log(`Wrote made-up records to ${printable(folder)}. Its README.md gives their true values.`);
  });

function analysis<Flags>(
  usage: string,
  description: string,
  example: string,
  analyse: (session: Session, file: string, flags: Flags) => Promise<Prepared>,
): Command {
  const subcommand = command.command(usage);
  return subcommand
    .description(description)
    .addOption(columnOption())
    .addOption(taxonOption())
    .option('--out <folder>', 'write the values and tables there', folderName)
    .option('--json', 'print everything as one JSON document')
    .addHelpText('after', examples(`isobath prepare ${subcommand.name()} ${example}`))
    .action(async (file: string, flags: Flags & CommonFlags) => {
      const { session, prepared } = await withTables(flags, async (files) => {
        const session = new Session(files);
        return { session, prepared: await analyse(session, file, flags) };
      });
      session.finish();
      const { omissions: left_out, warnings } = session;
      [...left_out.map(describeOmission), ...warnings].map(printable).forEach(warn);
      if (flags.out !== undefined) writeNewFiles(flags.out, preparedFiles(prepared, subcommand.name()));
      else if (prepared.tables && !flags.json)
        console.error(`Add --out to write ${Object.keys(prepared.tables).join('.csv, ')}.csv.`);
      if (flags.json) printJson({ ...prepared, left_out, warnings });
      else console.log(preparedText(prepared));
    });
}

const years = rangeWhere((first, last) => first >= 1000 && last <= 9999, 'Write it as 2002-2004.');

/** One number stands for both. Cells must go round the globe a whole number of times, to meet at 180°. */
function cellDegrees(text: string): [number, number] {
  const [across, up = across, ...rest] = text.split(/[x×]/i).map(Number);
  const isWhole = Math.abs(360 / across - Math.round(360 / across)) < 1e-6;
  if (rest.length === 0 && isWhole && [across, up].every((step) => step >= 0.01 && step <= 90)) return [across, up];
  throw new InvalidArgumentError(
    'Write degrees of longitude and latitude as 1x0.5, from 0.01 to 90. The first must divide 360.',
  );
}

function depthEdges(text: string): number[] {
  const edges = text.split(',').map((edge) => (edge.trim() === '' ? NaN : Number(edge)));
  const rises = edges.every(
    (edge, index) => Number.isFinite(edge) && (index === 0 ? edge >= 0 : edge > edges[index - 1]),
  );
  if (rises && edges.length > 2) return edges;
  throw new InvalidArgumentError('Give at least three depths from the shallowest, as in 500,1000,1500.');
}

const POOL_SEXES = ['--pool-sexes', 'ignore the sex column'] as const;

analysis(
  'boxes <hauls>',
  'The boxes, effort and releases tables',
  'hauls.csv --outlines outlines.csv --releases tags.csv --out my-fishery',
  prepareBoxes,
)
  .option('--outlines <table>', "each box's name, area, width and any edges")
  .addOption(new Option('--layout <name>', 'how those boxes lie (default: chain)').choices(['chain', 'cells']))
  .option('--cell-degrees <LONxLAT>', 'in place of outlines, the fished cells of a grid, such as 1x0.5', cellDegrees)
  .option('--depth-bands <edges>', 'cut each box at these depths in metres, such as 500,750,1100,1500', depthEdges)
  .option('--releases <table>', 'one row a tagged fish')
  .option('--cpue-years <first-last>', 'the seasons that give CPUE and mean weight (default: all)', years)
  .option('--mean-weight-t <tonnes>', 'for boxes with no catch in numbers', realNumber(1e-6, 10));

analysis(
  'movement <recaptures>',
  'The lognormal of km a year, for a scenario. To correct an assessment, let assess estimate the movement',
  'recaptures.csv --scenario scenario.yaml',
  prepareMovement,
).option('--scenario <file>', 'correct for where this scenario releases tags and fishes');

analysis(
  'cpue <hauls>',
  'A standardised index',
  'logbook.csv --terms "vessel + month + year * area" --areas areas.csv',
  prepareCpue,
)
  .option('--terms <formula>', 'columns and pairs of columns, all fitted as factors', 'year')
  .option('--areas <table>', 'columns area and size')
  .addOption(new Option('--method <name>', 'all but lognormal, the default, need no delta').choices(CPUE_METHODS))
  .option('--delta <number>', 'added to CPUE before taking logs (default: a tenth of its mean)', realNumber(0, 1e9));

analysis(
  'tag-loss [double-tagged]',
  'Tag loss, detection and dispersion',
  'double-tagged.csv --detection found.csv',
  prepareTagLoss,
)
  .option('--no-initial-loss', 'fit ongoing loss only')
  .option('--detection <table>', 'one row a recapture: whether each of two methods found it')
  .option('--dispersion <table>', 'one row a haul: fish scanned and tags found');

analysis(
  'mortality <ages>',
  'Natural mortality by Chapman–Robson, Hoenig and Punt',
  'fish-ages.csv --from-age 16',
  prepareMortality,
)
  .option('--from-age <age>', 'of full recruitment (default: the commonest age)', wholeNumber(0, 200))
  .option(...POOL_SEXES);

analysis('growth <fish>', 'Von Bertalanffy growth, and weight at length', 'fish.csv', prepareGrowth).option(
  ...POOL_SEXES,
);

analysis(
  'ages <lengths>',
  'Age-length keys and scaled age frequencies',
  'lengths.csv --aged otoliths.csv --out ages',
  prepareAges,
)
  .requiredOption('--aged <table>', 'one row a fish, both aged and measured')
  .option('--bin-cm <width>', "of the key's length bins", realNumber(0.1, 500), 10)
  .option(...POOL_SEXES);
