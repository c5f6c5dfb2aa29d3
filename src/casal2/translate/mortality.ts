import type { Fishery, Sex } from '../../estimate/integrated/description.js';
import { isOfLength } from '../../estimate/integrated/model/ogives.js';
import { InputError } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import type { FisheryCatch } from '../../observations/observations.js';
import { AlreadyRefused } from '../configuration.js';
import { type Block, changing, numberIn } from '../syntax/block.js';
import type { Line } from '../syntax/lines.js';
import { soleProcess } from './frame.js';
import { type Translation, penaltyNamed } from './translation.js';

const METHOD_COLUMNS = ['method', 'category', 'selectivity', 'u_max', 'time_step', 'penalty'];
/** Further columns, each with the only values that are supported. */
const OPTIONAL_COLUMNS = new Map([
  ['age_weight', ['none']],
  ['biomass', ['true', 't']],
  ['u', ['false', 'f']],
]);

interface Mortality {
  readonly bySex: readonly Pick<Sex, 'naturalMortality' | 'mortalityByAge'>[];
  readonly shares: readonly number[];
  readonly fisheries: readonly (Fishery & { readonly maxHarvestRate: number })[];
  readonly catches: readonly FisheryCatch[];
}

export function readMortality(translation: Translation): Mortality {
  const { calendar, config } = translation;
  const block = soleProcess(translation, 'mortality_instantaneous');
  const bySex = config.attempt(() => readNaturalMortality(translation, block));
  const shares = config.attempt(() => calendar.sharesOf(block));
  const catches = readCatches(translation, block);
  const fisheries = readMethods(
    translation,
    block,
    catches.map(({ name }) => name),
  );
  if (!bySex || !shares) throw new AlreadyRefused();
  return { bySex, shares, fisheries, catches };
}

function readNaturalMortality(
  { categories, partition, estimates, selectivities }: Translation,
  block: Block,
): Mortality['bySex'] {
  const names = categories.listOf(block, 'categories');
  partition.coverage(names, block.placeOf('categories'));
  const rates = partition.bySex(names, estimates.vector(block, 'm', { above: 0, max: 10 }, names), block.placeOf('m'));
  const key = block.has('selectivities') ? 'selectivities' : 'relative_m_by_age';
  const labels = block.has(key) ? selectivities.labelsOf(block, key, [names]) : [];
  return rates.map((naturalMortality = 0, sex) => {
    if (labels[sex] === undefined || selectivities.isOne(labels[sex], block.placeOf(key))) return { naturalMortality };
    const mortalityByAge = selectivities.curve(labels[sex], block.placeOf(key));
    if (isOfLength(mortalityByAge))
      block.unsupported(key, 'natural mortality by length is not supported', 'give it by age');
    return { naturalMortality, mortalityByAge };
  });
}

function refuseRow({ place }: Line, message: string, remedy: string): never {
  throw new InputError({ ...place, message, remedy });
}

function headedTable(block: Block, name: string): [Line, Line[]] {
  const [header, ...rows] = block.table(name);
  if (!header) block.refuse(name, 'the table is empty', 'Give it a line of headings, and rows');
  if (new Set(header.words).size < header.words.length)
    refuseRow(header, 'two columns have the same heading', 'Keep one');
  const ragged = rows.find(({ words }) => words.length !== header.words.length);
  if (ragged)
    refuseRow(ragged, `the row has ${ragged.words.length} values`, `Give ${header.words.length}, one for each heading`);
  return [header, rows];
}

function readCatches({ config, model, years, yearRange: [min, last] }: Translation, block: Block): FisheryCatch[] {
  const max = Math.max(last, model.number('projection_final_year', {}, last));
  const [header, rows] = headedTable(block, 'catches');
  const [first, ...names] = header.words;
  if (first.toLowerCase() !== 'year' || names.length === 0 || names.length > LIMITS.fisheries) {
    refuseRow(
      header,
      'these are not usable headings',
      `Write year, and then the names of 1 to ${LIMITS.fisheries} fisheries`,
    );
  }
  const byYear = new Map<number, number[]>();
  for (const row of rows) {
    const year = numberIn(row.words[0], { min, max, whole: true }, row.place);
    if (byYear.has(year)) refuseRow(row, `${year} has a second row`, 'Keep one');
    if (year > last)
      config.warn(
        row.place,
        `the catch of ${year} is after final_year, and takes no part`,
        'Give projections their own catches',
      );
    byYear.set(
      year,
      row.words.slice(1).map((word) => numberIn(word, { min: 0 }, row.place)),
    );
  }
  return names.map((name, column) => ({ name, catchTonnes: years.map((year) => byYear.get(year)?.[column] ?? 0) }));
}

function readMethods(translation: Translation, block: Block, names: readonly string[]): Mortality['fisheries'] {
  const { categories, partition, selectivities, calendar, config } = translation;
  const [header, rows] = headedTable(block, 'method');
  const headings = header.words.map((word) => word.toLowerCase());
  const required = headings.filter((heading) => !OPTIONAL_COLUMNS.has(heading));
  if (String(required.toSorted()) !== String(METHOD_COLUMNS.toSorted()))
    refuseRow(header, 'these are not the columns of this table', `Give ${METHOD_COLUMNS.join(', ')}`);
  const cell = ({ words }: Line, column: string): string => words[headings.indexOf(column)];
  config.attemptEach(
    [...OPTIONAL_COLUMNS].filter(([column]) => headings.includes(column)),
    ([column, values]) => {
      const other = rows.find((row) => !values.includes(cell(row, column).toLowerCase()));
      if (other) refuseRow(other, `only ${values[0]} is supported as ${column}`, changing(`write ${values[0]}`));
    },
  );
  const stray = rows.find((row) => !names.includes(cell(row, 'method')));
  if (stray) refuseRow(stray, `${cell(stray, 'method')} has no column of catches`, 'Add one, or remove the row');

  return config.attemptEach(names, (name) => {
    const own = rows.filter((row) => cell(row, 'method') === name);
    const [first = refuseRow(header, `the fishery ${name} has no row`, 'Add one')] = own;
    const { place } = first;
    for (const column of ['u_max', 'time_step', 'penalty']) {
      const differing = own.find((row) => cell(row, column) !== cell(first, column));
      if (differing)
        refuseRow(
          differing,
          `${name} has more than one ${column}, which is not supported`,
          changing('make them the same'),
        );
    }
    const fished = own.flatMap((row) =>
      categories
        .groups([cell(row, 'category')], row.place)
        .flat()
        .map((category) => [category, cell(row, 'selectivity')]),
    );
    const { sex } = partition.coverage(
      fished.map(([category]) => category),
      place,
      { oneSex: true },
    );
    const labels = partition.bySex(
      fished.map(([category]) => category),
      fished.map(([, label]) => label),
      place,
    );
    const step = calendar.indexOf(cell(first, 'time_step'), place);
    if (!calendar.steps[step].processes.includes(block))
      refuseRow(first, `its time step does not run ${block.label}`, 'Name one that does');
    const maxHarvestRate = numberIn(cell(first, 'u_max'), { above: 0, max: 1 }, place);
    const penalty = cell(first, 'penalty');
    if (penalty.toLowerCase() !== 'none') config.named('penalty', penalty, place);
    return {
      name,
      gear: selectivities.gear(labels, place),
      step,
      penalty: penaltyNamed(translation, penalty, place),
      sex,
      maxHarvestRate,
    };
  });
}
