import { optional, text, withGaps } from '../../input/table.js';
import { groupBy } from '../../statistics/groups.js';
import { sumOver } from '../../statistics/vectors.js';
import { scaleAges } from '../ages.js';
import { type SexFlags, sexReader } from './biology.js';
import { age, catchFish, fish, haul, lengthCm, sex, year } from './columns.js';
import { type Prepared, type Session, valuesOf } from './session.js';

interface AgesFlags extends SexFlags {
  readonly aged: string;
  readonly binCm?: number;
}

const SAMPLE = { year, fishery: optional(text()), sex, length_cm: lengthCm };

export async function prepareAges(session: Session, file: string, options: AgesFlags): Promise<Prepared> {
  const lengths = await session.read(file, { ...SAMPLE, fish, haul, catch_fish: catchFish });
  const otoliths = await session.read(options.aged, { ...SAMPLE, age: withGaps(age) });
  const has = (rows: readonly object[], field: string): boolean =>
    rows.some((row) => (row as Record<string, unknown>)[field] !== undefined);
  const sexOf = sexReader(lengths.rows, { poolSexes: options.poolSexes || !has(otoliths.rows, 'sex') });
  const hasOwnKeys = has(lengths.rows, 'fishery') && has(otoliths.rows, 'fishery');
  const required = (['fishery', 'haul', 'catch_fish', 'fish'] as const).filter((field) => has(lengths.rows, field));
  if (required.includes('catch_fish') && !required.includes('haul')) {
    lengths.refuse(lengths.rows[0], 'catch_fish', 'scaling to the catch needs to know the hauls', 'Add a haul column');
  }

  const sampleOf = (
    row: (typeof lengths | typeof otoliths)['rows'][number],
  ): { year: number; length_cm: number; sex?: string } | string => {
    const sexed = sexOf(row);
    if (typeof sexed === 'string') return sexed;
    if (!row.year) return 'with no season';
    return row.length_cm === undefined ? 'with no length' : { ...sexed, year: row.year.year, length_cm: row.length_cm };
  };
  const keyName = ({ year, fishery }: { year: number; fishery?: string }): string =>
    `${year} ${hasOwnKeys ? fishery?.toLowerCase() : ''}`;
  const aged = session.keep(otoliths, (row) => {
    const sample = sampleOf(row);
    if (typeof sample === 'string') return sample;
    return row.age === undefined ? 'with no age' : { ...sample, age: row.age, fishery: row.fishery };
  });
  const keys = groupBy(aged, keyName);
  const catches = new Map<string, number | undefined>();
  const measured = session.keep(lengths, (row) => {
    const sample = sampleOf(row);
    if (typeof sample === 'string') return sample;
    const missing = required.find((field) => row[field] === undefined);
    if (missing) return `with no ${missing}`;
    const haulName = `${sample.year} ${row.fishery} ${row.haul}`;
    if ((catches.get(haulName) ?? row.catch_fish) !== row.catch_fish) {
      lengths.refuse(
        row,
        'catch_fish',
        `an earlier row gives haul ${row.haul} another catch`,
        'Give each haul a name of its own, and its whole catch on every row',
      );
    }
    catches.set(haulName, row.catch_fish);
    const record = { ...sample, fishery: row.fishery, haul: row.haul, catch_fish: row.catch_fish, fish: row.fish };
    return keys.has(keyName(record))
      ? record
      : `of ${sample.year}${hasOwnKeys ? ` in ${row.fishery}` : ''}, when no fish was aged`;
  });

  const results = [...groupBy(measured, ({ year, fishery }) => `${fishery?.toLowerCase() ?? ''} ${year}`.trim())]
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
        fish_aged: key.length,
        sample_size: result.sample_size,
      };
      return { ...result, at: { fishery, year }, values: valuesOf(counts, name) };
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
