import { optional, text, withGaps } from '../../input/table.js';
import { groupBy } from '../../statistics/groups.js';
import { sumOver } from '../../statistics/vectors.js';
import { scaleAges } from '../ages.js';
import { type SexFlags, sexCheck } from './biology.js';
import { age, catchFish, haul, lengthCm, sexColumn, year } from './columns.js';
import { type Prepared, type Session, has, valuesOf } from './session.js';

interface AgesFlags extends SexFlags {
  readonly aged: string;
  readonly binCm?: number;
}

const SAMPLE = { year, fishery: optional(text()), length_cm: lengthCm };

export async function prepareAges(session: Session, file: string, options: AgesFlags): Promise<Prepared> {
  const ofOtoliths = { ...SAMPLE, sex: sexColumn(options.poolSexes), age: withGaps(age) };
  const otoliths = await session.readFish(options.aged, ofOtoliths, 'sample');
  const isGiven = (rows: readonly object[], field: string): boolean =>
    rows.some((row) => (row as Record<string, unknown>)[field] !== undefined);
  const sex = sexColumn(!isGiven(otoliths.rows, 'sex'));
  const lengths = await session.readFish(file, { ...SAMPLE, sex, haul, catch_fish: catchFish }, 'sample');
  const isSexed = isGiven(lengths.rows, 'sex');
  const lacksSex = sexCheck(lengths.rows);
  const hasOwnKeys = isGiven(lengths.rows, 'fishery') && isGiven(otoliths.rows, 'fishery');
  const required = (['fishery', 'haul', 'catch_fish'] as const).filter((field) => isGiven(lengths.rows, field));
  if (required.includes('catch_fish') && !required.includes('haul')) {
    lengths.refuse(lengths.rows[0], 'catch_fish', 'scaling to the catch needs to know the hauls', 'Add a haul column');
  }

  const sampleOf = <Row extends (typeof lengths | typeof otoliths)['rows'][number]>(row: Row) =>
    lacksSex(row) ?? (!has(row, 'year') ? 'with no season' : has(row, 'length_cm') ? row : 'with no length');
  const keyName = ({ year, fishery }: { year: { year: number }; fishery?: string }): string =>
    `${year.year} ${hasOwnKeys ? fishery?.toLowerCase() : ''}`;
  const aged = session.keep(otoliths, (row) => {
    const sample = sampleOf(row);
    if (typeof sample === 'string') return sample;
    if (!has(sample, 'age')) return 'with no age';
    return isSexed || sample.sex === undefined ? sample : { ...sample, sex: undefined };
  });
  const keys = groupBy(aged, keyName);
  const catches = new Map<string, number | undefined>();
  const measured = session.keep(lengths, (row) => {
    const sample = sampleOf(row);
    if (typeof sample === 'string') return sample;
    const missing = required.find((field) => row[field] === undefined);
    if (missing) return `with no ${missing}`;
    const haulName = `${sample.year.year} ${row.fishery} ${row.haul}`;
    if ((catches.get(haulName) ?? row.catch_fish) !== row.catch_fish) {
      lengths.refuse(
        row,
        'catch_fish',
        `an earlier row gives haul ${row.haul} another catch`,
        'Give each haul a name of its own, and its whole catch on every row',
      );
    }
    catches.set(haulName, row.catch_fish);
    return keys.has(keyName(sample))
      ? sample
      : `of ${sample.year.year}${hasOwnKeys ? ` in ${row.fishery}` : ''}, when no fish was aged`;
  });

  const results = [...groupBy(measured, ({ year, fishery }) => `${fishery?.toLowerCase() ?? ''} ${year.year}`.trim())]
    .sort(([a], [b]) => a.localeCompare(b, 'en'))
    .map(([name, group]) => {
      const [{ year, fishery }] = group;
      const key = keys.get(keyName(group[0])) ?? [];
      const result = session.about({ file: options.aged, field: name }, () => scaleAges(group, key, options.binCm));
      if (result.borrowed.length > 0) {
        const bins = result.borrowed.map(({ sex, length_cm }) => `${sex ?? ''} ${length_cm} cm`.trim());
        session.warnings.push(
          `${name}: ${sumOver(result.borrowed, ({ fish }) => fish)} fish are in bins with none aged, and take the nearest bin's ages: ${bins.join(', ')}`,
        );
      }
      const counts = {
        fish_measured: sumOver(group, ({ fish = 1 }) => fish),
        fish_aged: sumOver(key, ({ fish = 1 }) => fish),
        sample_size: result.sample_size,
      };
      return { ...result, at: { fishery, year: year.year }, values: valuesOf(counts, name) };
    });
  return {
    values: results.flatMap(({ values }) => values),
    tables: {
      ages: results.flatMap(({ at, ages, sample_size }) =>
        ages.map(({ sex, age, proportion }) => ({
          ...at,
          sex,
          age,
          proportion: proportion.estimate,
          se: proportion.se,
          sample_size,
        })),
      ),
      'age-length-key': results.flatMap(({ at, key }) => key.map((row) => ({ ...at, ...row }))),
    },
  };
}
