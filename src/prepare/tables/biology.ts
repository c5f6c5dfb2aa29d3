// Mortality and growth, each by sex where the table has it.
import { linesOf, number, optional, withGaps } from '../../input/table.js';
import { groupBy } from '../../statistics/groups.js';
import type { Figure } from '../estimation.js';
import { fitGrowth, fitWeight } from '../growth.js';
import { estimateMortality } from '../mortality.js';
import { age, lengthCm, sexColumn } from './columns.js';
import { type Prepared, type Session, has, rounded, valuesOf } from './session.js';

export interface SexFlags {
  readonly poolSexes?: boolean;
}

const HEAVIEST_METRE_T = 0.2;

interface Sexed {
  readonly sex?: string;
}

/** The reason for leaving out a row with no sex, in a table where others have one. */
export function sexCheck(rows: readonly Sexed[]): (row: Sexed) => string | undefined {
  const isSexed = rows.some(({ sex }) => sex !== undefined);
  return ({ sex }) => (isSexed && sex === undefined ? 'with no known sex (--pool-sexes keeps them)' : undefined);
}

function bySex<Item extends Sexed, Result>(
  session: Session,
  file: string,
  items: readonly Item[],
  analyse: (items: Item[], sex?: string) => Result,
): Result[] {
  return [...groupBy(items, (item) => item.sex)]
    .sort(([a = ''], [b = '']) => a.localeCompare(b, 'en'))
    .map(([name, group]) => session.about({ file, field: name && `sex ${name}` }, () => analyse(group, name)));
}

export async function prepareMortality(
  session: Session,
  file: string,
  options: SexFlags & { readonly fromAge?: number },
): Promise<Prepared> {
  const table = await session.readFish(file, { age: withGaps(age), sex: sexColumn(options.poolSexes) }, 'sample');
  const lacksSex = sexCheck(table.rows);
  const fractions = table.rows.filter(({ fish = 1 }) => !Number.isInteger(fish));
  if (fractions.length > 0) {
    table.warn({
      ...table.placeOf(fractions[0], 'fish'),
      message: `these are not whole numbers of fish (${linesOf(fractions)}), and Chapman–Robson's estimate and every error change with their scale`,
      remedy: 'Give the fish really aged, or scale catch rates and proportions to add up to that number',
    });
  }
  const records = session.keep(table, (row) => lacksSex(row) ?? (has(row, 'age') ? row : 'with no age'));
  return {
    values: bySex(session, file, records, (group, name) =>
      valuesOf(estimateMortality(group, options.fromAge), name),
    ).flat(),
  };
}

/** Copies the list only if it must. */
function having<Row, Field extends keyof Row>(rows: readonly Row[], field: Field) {
  const isGiven = (row: Row) => has(row, field);
  return rows.every(isGiven) ? rows : rows.filter(isGiven);
}

export async function prepareGrowth(session: Session, file: string, options: SexFlags): Promise<Prepared> {
  const table = await session.readFish(
    file,
    {
      length_cm: lengthCm,
      age: optional(number({ min: 0, max: 200 })),
      weight_kg: optional(number({ above: 0 })),
      sex: sexColumn(options.poolSexes),
    },
    'sample',
  );
  const lacksSex = sexCheck(table.rows);
  const records = session.keepEachFish(table, (row) => {
    const reason = lacksSex(row);
    if (reason) return reason;
    if (!has(row, 'length_cm')) return 'with no length';
    return row.age === undefined && row.weight_kg === undefined ? 'with no age or weight' : row;
  });

  const pasted = (figures: Readonly<Record<string, Figure>>): object =>
    Object.fromEntries(Object.entries(figures).map(([key, figure]) => [key, rounded(figure)]));
  const sexes = bySex(session, file, records, (group, name) => {
    const aged = having(group, 'age');
    const weighed = having(group, 'weight_kg');
    const { converged, ...growth } = aged.length > 0 ? fitGrowth(aged) : { converged: undefined };
    const weight = weighed.length > 0 ? fitWeight(weighed) : undefined;
    if (weight && weight.a_t.estimate * 100 ** weight.b.estimate > HEAVIEST_METRE_T) {
      session.warnings.push('a fish of 100 cm would weigh over 200 kg: check that weights are in kg');
    }
    if (converged === false)
      session.warnings.push(`the growth curve${name ? ` of sex ${name}` : ''} did not converge: do not use it`);
    return {
      values: valuesOf({ fish_aged: aged.length, ...growth, fish_weighed: weighed.length, ...weight }, name),
      settings: { name, growth: converged ? pasted(growth) : undefined, weight: weight && pasted(weight) },
    };
  });
  const settings = sexes.map((one) => one.settings);
  return {
    values: sexes.flatMap(({ values }) => values),
    settings: { population: sexes.length > 1 ? { sexes: settings } : { ...settings[0], name: undefined } },
  };
}
