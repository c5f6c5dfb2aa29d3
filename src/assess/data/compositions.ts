// Proportions at age or at length, in long form or with a column for each class.
import type { KeyPath } from '../../input/settings.js';
import { type Columns, DAY, STRATA, type Sheet, type Table, alias, count, hasColumn } from '../../input/table.js';
import { headingsFor, ifPresent, matrixOf, number, optional, refuseDuplicates, text } from '../../input/table.js';
import type { Composition } from '../../observations/observations.js';
import { shares, sum, zeros } from '../../statistics/vectors.js';
import type { Data } from '../schema.js';
import type { Calendar } from './calendar.js';
import { binCount, binOf, requiredBins, sexColumn } from './classes.js';
import { warnOfSkipped } from './skipped.js';
import type { DataSource } from './source.js';
import { groupByYear, yearlyOf, yearlySheet } from './yearly.js';

type Entry = NonNullable<Data['compositions']>[number];

/** One class of one year. */
interface Part {
  readonly line: number;
  readonly year: number;
  readonly sex?: number;
  /** An age, or a length in cm. */
  readonly at: number;
  readonly amount: number;
  readonly sample_size?: number;
}

interface Parts extends Table<Part> {
  /** Whether the amounts are numbers of fish, rather than proportions. */
  readonly counted: boolean;
}

interface Classes {
  readonly size: number;
  indexOf(at: number): number | undefined;
}

const AMOUNTS = { proportion: number({ min: 0 }), fish: count() };
const CLASS_HEADING = /^(?:age|length|X)?[ _]?(\d+(?:\.\d+)?)\+?$/i;
/** Proportions that add up to 1 this closely are kept to the last digit. */
const ALREADY_SCALED = 1e-9;
/** Rounded proportions add up to 1 this closely. */
const ROUNDED = 0.05;

export async function readComposition(
  source: DataSource,
  calendar: Calendar,
  path: KeyPath,
  entry: Entry,
): Promise<Omit<Composition, 'name' | 'source'>> {
  const className = entry.ages ? 'age' : 'length_cm';
  const likely = { ...AMOUNTS, age: number(), length_cm: number(), sex: text(), sample_size: count() };
  const sheet = await yearlySheet(source, [...path, 'table'], entry.table, likely);
  const isWide = sheet.headings.some((heading) => CLASS_HEADING.test(heading));
  const parts = isWide ? wideParts(source, calendar, sheet) : longParts(source, calendar, sheet, className);
  const classes = entry.ages ? ageClasses(entry.ages, entry.plus_group) : lengthClasses(source, path);
  const bySex = parts.rows.some(({ sex }) => sex !== undefined);

  const { years, groups } = groupByYear(parts.rows);
  const amounts = groups.map((group) => {
    const row = zeros(classes.size * (bySex ? 2 : 1));
    for (const part of group) {
      const index = classes.indexOf(part.at);
      const remedy = `Correct it, or change ${entry.ages ? '"ages"' : 'the length bins'}`;
      if (index !== undefined) row[(part.sex ?? 0) * classes.size + index] += part.amount;
      else if (part.amount > 0) parts.refuse(part, className, `${part.at} is in no class of this composition`, remedy);
    }
    return row;
  });
  const sampleSizes = groups.map((group) => sampleSizeOf(source, parts, group));
  const firstRows = (isSkipped: (total: number, size: number) => boolean): Part[] =>
    groups.flatMap(([first], at) => (isSkipped(sum(amounts[at]), sampleSizes[at]) ? first : []));
  warnOfSkipped(
    parts,
    firstRows((total, size) => total > 0 && size === 0),
    'sample_size',
    ['a composition with a sample size of 0', 'Give the number of fish sampled'],
  );
  warnOfSkipped(
    parts,
    firstRows((total, size) => total === 0 && size > 0),
    'proportion',
    ['a composition that is 0 in every class', 'Give its proportions, or remove the year'],
  );
  return {
    years,
    classes: entry.ages ? { minAge: entry.ages[0], maxAge: entry.ages[1], plusGroup: entry.plus_group } : 'length',
    bySex,
    proportions: amounts.map((row) => (Math.abs(sum(row) - 1) <= ALREADY_SCALED ? row : shares(row))),
    sampleSizes: sampleSizes.map((size, at) => (sum(amounts[at]) > 0 ? size : 0)),
  };
}

function ageClasses([first, last]: readonly [number, number], plusGroup: boolean): Classes {
  const isAge = (age: number): boolean => Number.isInteger(age) && age >= first && (plusGroup || age <= last);
  return { size: last - first + 1, indexOf: (age) => (isAge(age) ? Math.min(age, last) - first : undefined) };
}

function lengthClasses(source: DataSource, path: KeyPath): Classes {
  const bins = requiredBins(source, path);
  return { size: binCount(bins), indexOf: (lengthCm) => binOf(bins, lengthCm) };
}

function longParts(source: DataSource, calendar: Calendar, sheet: Sheet, className: string): Parts {
  const counted = !hasColumn(sheet, AMOUNTS, 'proportion') && hasColumn(sheet, AMOUNTS, 'fish');
  // Numbers of fish add up over hauls, and proportions do not.
  const hauls: Columns = counted ? { vessel: STRATA.vessel, haul: STRATA.haul, ...DAY } : {};
  const table = yearlyOf(source, calendar, sheet, {
    sex: ifPresent(sexColumn(source)),
    [className]: number({ min: 0 }),
    proportion: counted ? alias(AMOUNTS.fish, ...headingsFor('fish')) : AMOUNTS.proportion,
    sample_size: optional(count()),
    ...hauls,
  });
  refuseDuplicates(table, ['year', 'sex', className, ...Object.keys(hauls)]);
  const rows = table.rows.map((row) => ({ ...row, at: Number(row[className]), amount: row.proportion }));
  return { ...table, rows, counted };
}

function wideParts(source: DataSource, calendar: Calendar, sheet: Sheet): Parts {
  const columns = { sex: ifPresent(sexColumn(source)), sample_size: optional(count()) };
  const table = yearlyOf(source, calendar, { ...sheet, inline: false }, columns, ['sex']);
  const matrix = matrixOf(sheet, optional(number({ min: 0 })), {
    namedBy: ['year', 'season'],
    keep: (heading) => /\d/.test(heading),
  });
  const classes = matrix.headings.map((heading) => {
    const at = CLASS_HEADING.exec(heading)?.[1];
    const remedy = 'Head each column with an age, or with the lower edge of a length bin';
    return Number(at ?? matrix.refuse(matrix.header, heading, 'this is not an age or a length', remedy));
  });
  const rows = table.rows.flatMap((row, index) =>
    matrix.rows[index].values.map((amount = 0, column) => ({ ...row, at: classes[column], amount })),
  );
  return { ...table, rows, counted: rows.every(({ amount }) => Number.isInteger(amount)) };
}

/** The one that the year's rows give, or else the number of fish in them. */
function sampleSizeOf(source: DataSource, parts: Parts, group: readonly Part[]): number {
  const total = sum(group.map(({ amount }) => amount));
  const [first, ...others] = group.filter(({ sample_size }) => sample_size !== undefined);
  if (first?.sample_size === undefined) {
    if (parts.counted) return total;
    parts.refuse(group[0], 'sample_size', `${group[0].year} has no sample size`, 'Give it in a column "sample_size"');
  }
  const other = others.find(({ sample_size }) => sample_size !== first.sample_size);
  if (other) {
    const message = `line ${first.line} gives ${first.year} a sample size of ${first.sample_size}`;
    parts.refuse(other, 'sample_size', message, "Give the year's whole sample size on each of its rows");
  }
  if (!parts.counted && total > 0 && total < 1 - ROUNDED) {
    source.warn({
      ...parts.placeOf(first, 'proportion'),
      message: `the proportions of ${first.year} add up to only ${total.toPrecision(3)}, and are scaled to 1`,
      remedy: 'Check that no row is missing',
    });
  }
  return first.sample_size;
}
