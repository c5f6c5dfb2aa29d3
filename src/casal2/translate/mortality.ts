import type { Fishery, Value } from '../../estimate/integrated/description.js';
import { InputError } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import type { FisheryCatch } from '../../observations/observations.js';
import { type Block, numberIn } from '../syntax/block.js';
import type { Line } from '../syntax/lines.js';
import { stemOf } from './addresses.js';
import { soleProcess } from './frame.js';
import { type Translation, penaltyNamed } from './translation.js';

const METHOD_COLUMNS = ['method', 'category', 'selectivity', 'u_max', 'time_step', 'penalty'];

interface Mortality {
  /** By sex. */
  readonly natural: readonly Value[];
  readonly shares: readonly number[];
  readonly fisheries: readonly (Fishery & { readonly maxHarvestRate: number })[];
  readonly catches: readonly FisheryCatch[];
}

export function readMortality(translation: Translation): Mortality {
  const { categories, partition, estimates, selectivities, calendar, config } = translation;
  const block = soleProcess(translation, 'mortality_instantaneous');
  config.attempt(() => block.demand('biomass', true));
  config.attempt(() => selectivities.demandOnes(block, 'relative_m_by_age'));
  const names = categories.listOf(block, 'categories');
  partition.coverage(names, block.placeOf('categories'));
  const rates = block
    .numbers('m', { above: 0, max: 10 }, names.length)
    .map((rate, at) => estimates.element(stemOf(block, 'm'), rate, { above: 0 }, names[at], names));
  const catches = readCatches(translation, block);
  return {
    natural: partition.bySex(names, rates, block.placeOf('m')),
    shares: calendar.sharesOf(block),
    fisheries: readMethods(
      translation,
      block,
      catches.map(({ name }) => name),
    ),
    catches,
  };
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

function readCatches({ years, yearRange: [min, max] }: Translation, block: Block): FisheryCatch[] {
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
  if (String(headings.toSorted()) !== String(METHOD_COLUMNS.toSorted()))
    refuseRow(header, 'these columns are not supported', `Give ${METHOD_COLUMNS.join(', ')}`);
  const cell = ({ words }: Line, column: string): string => words[headings.indexOf(column)];
  const stray = rows.find((row) => !names.includes(cell(row, 'method')));
  if (stray) refuseRow(stray, `${cell(stray, 'method')} has no column of catches`, 'Add one, or remove the row');

  const limits = new Map<number, number>();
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
          'Make them the same, or split the fishery in two',
        );
    }
    const fished = own.flatMap((row) =>
      categories
        .groups([cell(row, 'category')], row.place)
        .flat()
        .map((category) => [category, cell(row, 'selectivity')]),
    );
    partition.coverage(
      fished.map(([category]) => category),
      place,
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
    if ((limits.get(step) ?? maxHarvestRate) !== maxHarvestRate)
      refuseRow(first, 'the fisheries of a time step must share one u_max', 'Make them the same');
    limits.set(step, maxHarvestRate);
    return {
      name,
      gear: selectivities.gear(labels, place),
      step,
      penalty: penaltyNamed(translation, cell(first, 'penalty'), place),
      maxHarvestRate,
    };
  });
}
