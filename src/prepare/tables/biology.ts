// Mortality and growth, each by sex where the table has it.
import { alias, number, optional, withGaps } from '../../input/table.js';
import { groupBy } from '../../statistics/groups.js';
import type { Figure } from '../estimation.js';
import { fitGrowth, fitWeight } from '../growth.js';
import { estimateMortality } from '../mortality.js';
import { age, fish, lengthCm, sex, sexName } from './columns.js';
import { type Prepared, type Session, rounded, valuesOf } from './session.js';

export interface SexFlags {
  readonly poolSexes?: boolean;
}

const HEAVIEST_METRE_T = 0.2;

interface Sexed {
  readonly sex?: string;
}

/** A row's sex, or the reason for leaving it out, in a table where others have one. */
export function sexReader(rows: readonly Sexed[], { poolSexes }: SexFlags): (row: Sexed) => Sexed | string {
  const isSexed = !poolSexes && rows.some((row) => sexName(row.sex) !== undefined);
  return (row) =>
    !isSexed
      ? {}
      : sexName(row.sex) === undefined
        ? 'with no known sex (--pool-sexes keeps them)'
        : { sex: sexName(row.sex) };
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
  const table = await session.read(file, { age: withGaps(age), fish, sex });
  const sexOf = sexReader(table.rows, options);
  const hasCounts = table.rows.some((row) => row.fish !== undefined);
  const records = session.keep(table, (row) => {
    const sexed = sexOf(row);
    if (typeof sexed === 'string') return sexed;
    if (hasCounts && row.fish === undefined) return 'with no count';
    return row.age === undefined ? 'with no age' : { ...sexed, age: row.age, fish: row.fish };
  });
  return {
    values: bySex(session, file, records, (group, name) =>
      valuesOf(estimateMortality(group, options.fromAge), name),
    ).flat(),
  };
}

export async function prepareGrowth(session: Session, file: string, options: SexFlags): Promise<Prepared> {
  const table = await session.read(file, {
    length_cm: lengthCm,
    age: optional(number({ min: 0, max: 200 })),
    weight_kg: alias(optional(number({ above: 0 })), 'greenweight_kg'),
    sex,
  });
  const sexOf = sexReader(table.rows, options);
  const records = session.keep(table, (row) => {
    const [sexed, { length_cm, age, weight_kg }] = [sexOf(row), row];
    if (typeof sexed === 'string') return sexed;
    if (length_cm === undefined) return 'with no length';
    return age === undefined && weight_kg === undefined
      ? 'with no age or weight'
      : { ...sexed, length_cm, age, weight_kg };
  });

  const pasted = (figures: Readonly<Record<string, Figure>>): object =>
    Object.fromEntries(Object.entries(figures).map(([key, figure]) => [key, rounded(figure)]));
  const sexes = bySex(session, file, records, (group, name) => {
    const aged = group.flatMap(({ age, length_cm }) => (age === undefined ? [] : { age, length_cm }));
    const weighed = group.flatMap(({ weight_kg, length_cm }) =>
      weight_kg === undefined ? [] : { weight_kg, length_cm },
    );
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
