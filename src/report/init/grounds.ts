// Where a scenario made from a fit takes place: in one box, or on the user's own grounds.
import { InputError, type Problem } from '../../input/errors.js';
import { yearsIn } from '../../input/fields.js';
import type { Files } from '../../input/files.js';
import type { Settings } from '../../input/settings.js';
import { number } from '../../input/table.js';
import { TableReader } from '../../input/table/reader.js';
import { readYearlyAmounts } from '../../scenario/box-tables.js';
import { scenarioFrom } from '../../scenario/load.js';
import type { Scenario } from '../../scenario/scenario.js';
import { shares, sum } from '../../statistics/vectors.js';
import { toCsv } from '../shared/csv.js';
import type { Section } from './fitted.js';

export const ONE_BOX = 'box,cpue_t_per_1000_hooks,area_km2,width_km,mean_weight_t\nall,0.2,1000,100,0.01\n';

/** The first that suits a table of boxes is taken. */
const LAYOUTS = [
  { movement: { model: 'lognormal' } },
  {
    movement: { model: 'lognormal', cv: 0.656, density_rule: {} },
    note: "Fish move by South Georgia's rule. Fit one to your boxes with `isobath calibrate`.",
  },
  {
    layout: 'cells',
    movement: { model: 'preference', distance_km: 100 },
    note: 'Fish move between cells over a distance of 100 km, which is a guess.',
  },
];
/** Those of which a table of effort is read. */
const ANY_YEAR = yearsIn([1900, 2199]);

export interface Grounds {
  readonly layout?: string;
  readonly movement: Section;
  readonly note?: string;
  readonly boxes: Scenario['boxes'];
}

/** Settings that come of a flag, so that a message names the flag, and a path is taken as it was typed. */
function ofFlag(flag: string, value: Section): Settings {
  return { value: JSON.parse(JSON.stringify(value)), placeOf: () => ({ file: flag }) };
}

/** Tries a scenario's population on the user's boxes. */
export async function groundsOf(files: Files, boxes: string, base: Section): Promise<Grounds> {
  const errors: unknown[] = [];
  for (const { layout, movement, note } of LAYOUTS) {
    const settings = ofFlag('--boxes', { ...base, area: { boxes, layout }, movement });
    try {
      return { layout, movement, note, boxes: (await scenarioFrom(files, settings)).scenario.boxes };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
    }
  }
  throw errors[1];
}

/** Thousands of hooks by box in each of `years`. One that the table lacks gets the pattern of the nearest that it has. */
export async function effortOf(
  files: Files,
  table: string,
  boxes: Scenario['boxes'],
  years: readonly number[],
  warnings: Problem[],
): Promise<{ byYear: number[][]; borrowed: number[] }> {
  const settings = ofFlag('--effort', { effort: table });
  const reading = { files: TableReader.of(files, settings, {}, warnings), settings, years: ANY_YEAR, boxes, warnings };
  const { amounts } = await readYearlyAmounts(reading, ['effort'], table, ['thousand_hooks', number({ min: 0 })]);
  reading.files.finish();
  const fished = ANY_YEAR.filter((_, index) => sum(amounts[index]) > 0);
  if (fished.length === 0)
    throw new InputError({
      file: table,
      message: 'there is no effort here',
      remedy: 'Give rows of year, box and thousand_hooks',
    });
  const nearest = (year: number): number =>
    fished.reduce((best, each) => (Math.abs(each - year) < Math.abs(best - year) ? each : best));
  return {
    byYear: years.map((year) => amounts[nearest(year) - ANY_YEAR[0]]),
    borrowed: years.filter((year) => !fished.includes(year)),
  };
}

/** Whole tags by box, in proportion to what this effort would catch of the unfished stock. */
export function spreadTags(total: number, boxes: Scenario['boxes'], effort: readonly number[]): number[] {
  let due = 0;
  return shares(boxes.map(({ fish, areaKm2 }, box) => (effort[box] * fish) / areaKm2)).map((share) => {
    const before = Math.round(due);
    return Math.round((due += total * share)) - before;
  });
}

export function tableByBox(
  column: string,
  years: readonly number[],
  names: readonly string[],
  amounts: readonly (readonly number[])[],
): string {
  const rows = years.flatMap((year, at) =>
    names.flatMap((box, index) => (amounts[at][index] > 0 ? { year, box, [column]: amounts[at][index] } : [])),
  );
  return toCsv(['year', 'box', column], rows);
}
