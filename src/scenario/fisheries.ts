import { InputError } from '../input/errors.js';
import { type KeyPath, refuse } from '../input/settings.js';
import { number } from '../input/table.js';
import { sum } from '../statistics/vectors.js';
import { type YearlyAmounts, readByYear, readSpread, readYearlyAmounts } from './box-tables.js';
import { readSelectivity } from './population.js';
import { type Reading, yearFilter } from './reading.js';
import type { Fishery, Scenario } from './scenario.js';
import type { FisheryFile, ScenarioFile } from './schema.js';
import { plannedEffort, staticCatch } from './static-fishing.js';

export async function readFisheries(
  reading: Reading,
  file: ScenarioFile,
  population: Scenario['population'],
): Promise<Fishery[]> {
  const fisheries: Fishery[] = [];
  for (const [index, written] of [file.fishing].flat().entries()) {
    const path = Array.isArray(file.fishing) ? ['fishing', index] : ['fishing'];
    if (fisheries.some(({ name }) => name === written.name)) {
      refuse(
        reading.settings,
        [...path, 'name'],
        `two fisheries are called "${written.name}"`,
        'Give each a name of its own',
      );
    }
    const isFished = reading.years.map(yearFilter(reading, [...path, 'years'], written.years));
    const { amounts, placeOf } = await readEffort(reading, path, written);
    const effort = amounts.map((byBox, year) => byBox.map((hooks) => (isFished[year] ? hooks : 0)));
    const curves = [written.selectivity ?? []].flat();
    const fishery: Fishery = {
      name: written.name,
      effort,
      catchTonnes: await readCatch(reading, [...path, 'catch_t'], written, effort),
      selectivity: await readSelectivityByYear(reading, path, written, population),
      curves: curves.map(({ curve }) => curve),
      detection: written.detection ?? file.tagging.detection ?? 1,
      effortCv: written.effort_cv,
      closureChance: written.closure_chance,
      followsFish: written.follows_fish,
    };
    if (population.model === 'static') refuseOverfishing(reading, path, fishery, placeOf);
    fisheries.push(fishery);
  }
  return fisheries;
}

async function readEffort(
  reading: Reading,
  path: KeyPath,
  { effort, pattern_year }: FisheryFile,
): Promise<YearlyAmounts> {
  const { settings, years } = reading;
  const effortPath = [...path, 'effort'];
  if (typeof effort === 'string' || Array.isArray(effort)) {
    return readYearlyAmounts(reading, effortPath, effort, ['thousand_hooks', number({ min: 0 })], pattern_year);
  }
  if (pattern_year !== undefined)
    refuse(settings, [...path, 'pattern_year'], 'this needs a table of effort', 'Remove it');
  const { fixedShares, catchWeight } = await readSpread(reading, effortPath, effort, 'even');
  if (catchWeight > 0)
    refuse(settings, [...effortPath, 'spread'], 'effort cannot follow the catch', 'Use even, area or density');
  return {
    amounts: years.map(() => fixedShares.map((share) => share * effort.thousand_hooks)),
    placeOf: () => settings.placeOf([...effortPath, 'thousand_hooks']),
  };
}

/** One figure applies to each year that has effort. */
async function readCatch(
  reading: Reading,
  path: KeyPath,
  { catch_t }: FisheryFile,
  effort: number[][],
): Promise<number[] | undefined> {
  if (catch_t === undefined) return undefined;
  if (typeof catch_t === 'number') return effort.map((byBox) => (sum(byBox) > 0 ? catch_t : 0));
  const tonnes = await readByYear(reading, path, catch_t, ['catch_t', number({ min: 0 })]);
  const unfished = reading.years.find((_, year) => tonnes[year] > 0 && sum(effort[year]) === 0);
  if (unfished !== undefined) {
    refuse(
      reading.settings,
      path,
      `${unfished} has a catch but no effort`,
      'Add effort for that year, or set pattern_year',
    );
  }
  return tonnes;
}

async function readSelectivityByYear(
  reading: Reading,
  path: KeyPath,
  { selectivity, selectivity_shifts }: FisheryFile,
  population: Scenario['population'],
): Promise<Fishery['selectivity']> {
  if (population.model === 'static') return [];
  const curvePath = [...path, 'selectivity'];
  if (!selectivity)
    refuse(
      reading.settings,
      curvePath,
      'this is missing',
      'Give a curve, such as { curve: logistic, a50: 6, ato95: 2 }',
    );
  if (Math.max(...[selectivity].flat().map(({ alpha = 1 }) => alpha)) !== 1) {
    const remedy = 'Give the higher curve an alpha of 1, and scale effort or catchability instead';
    refuse(
      reading.settings,
      curvePath,
      "vulnerable biomass needs a fishery's selectivity to have a height of 1",
      remedy,
    );
  }
  const shifts =
    selectivity_shifts === undefined
      ? reading.years.map(() => 0)
      : await readByYear(reading, [...path, 'selectivity_shifts'], selectivity_shifts, ['shift_years', number()]);
  return shifts.map((shift) => readSelectivity(reading.settings, curvePath, [selectivity].flat(), population, shift));
}

function refuseOverfishing(
  { settings, years, boxes }: Reading,
  path: KeyPath,
  fishery: Fishery,
  placeOf: YearlyAmounts['placeOf'],
): void {
  years.forEach((year, index) => {
    const caught = staticCatch(boxes, plannedEffort(boxes, fishery, index), fishery.catchTonnes?.[index]);
    const box = boxes.findIndex(({ fish }, box) => caught[box] > fish * (1 + 1e-9));
    if (box < 0) return;
    const [taken, held] = [caught[box], boxes[box].fish].map(Math.round);
    throw new InputError({
      ...(fishery.catchTonnes ? settings.placeOf([...path, 'catch_t']) : placeOf(index, box)),
      message: `this catches ${taken} fish in ${year} from box ${boxes[box].name}, which holds ${held}`,
      remedy: 'Lower it, or check the units: effort is in thousands of hooks, and catch in tonnes',
    });
  });
}
