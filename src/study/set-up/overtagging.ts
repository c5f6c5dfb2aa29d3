// A warning for a scenario that tags more fish than it catches.
import type { Problem } from '../../input/errors.js';
import type { Settings } from '../../input/settings.js';
import type { ByBox, ByYear } from '../../observations/observations.js';
import { type Scenario, isStatic } from '../../scenario/scenario.js';
import { plannedCatch, releaseRuleIn, tagsDue } from '../../scenario/tagging.js';
import { expectedScatter, listOf, sum } from '../../statistics/vectors.js';

/** The unfished stock gives an age-structured catch only roughly. Past this share of it, the model is run to be sure. */
const WORTH_CHECKING = 0.1;

/** By year and box. */
type Tagging = Readonly<Record<'tags' | 'fish', ByYear<ByBox>>>;

/** With average recruitment and the fishing as planned. The message holds no count of tags, so a study repeats it little. */
export async function overtagging(settings: Settings, scenario: Scenario): Promise<Problem[]> {
  if ((scenario.tagging.releases.caps?.share ?? Infinity) <= 1) return [];
  const rough = ofUnfishedStock(scenario);
  if (!isStatic(scenario) && !firstExcess(rough, WORTH_CHECKING, 0)) return [];
  // One tag to spare allows for rounding.
  const excess = firstExcess(isStatic(scenario) ? rough : await ofAgeModel(scenario), 1, 1);
  if (!excess) return [];
  const { year, box, fish } = excess;
  const caught = Math.round(fish) === 0 ? 'none' : `about ${Number(Math.round(fish).toPrecision(2))}`;
  const isTable = scenario.tagging.releases.table.some((tags) => sum(tags) > 0);
  return [
    {
      ...settings.placeOf(['tagging', 'releases']),
      message: `more fish are tagged than caught, first in ${scenario.years[year]} in box ${scenario.boxes[box].name}, where the fleet catches ${caught}`,
      remedy: `Unless a vessel sails only to tag, ${isTable ? 'release fewer there, or check its effort' : 'add max_tagged_share, such as 0.2'}`,
    },
  ];
}

/** In the first year in which a box tags more than `share` of its catch and `spare` besides, the one that catches least. */
function firstExcess(
  { tags, fish }: Tagging,
  share: number,
  spare: number,
): { year: number; box: number; fish: number } | undefined {
  for (const [year, caught] of fish.entries()) {
    const over = caught.flatMap((number, box) => {
      const most = share * number + (number > 0 ? spare : 0);
      return tags[year][box] > most ? [{ year, box, fish: number }] : [];
    });
    if (over.length > 0) return over.reduce((least, each) => (each.fish < least.fish ? each : least));
  }
  return undefined;
}

function ofUnfishedStock(scenario: Scenario): Tagging {
  const { years, boxes, fisheries, tagging } = scenario;
  const all = fisheries.map(() => 1);
  const byYear = years.map((_, year) => {
    const tonnes = expectedScatter(plannedCatch(scenario, year), all);
    const fish = tonnes.map((caught, box) => caught / boxes[box].meanWeightTonnes);
    const rule = releaseRuleIn(scenario, year);
    const tags = tagsDue(tagging.releases, year, rule, sum(tonnes), fish, { fish, tonnes });
    return { tags, fish: fish.map((number, box) => number * rule.reported[box]) };
  });
  return { tags: byYear.map(({ tags }) => tags), fish: byYear.map(({ fish }) => fish) };
}

async function ofAgeModel(scenario: Scenario): Promise<Tagging> {
  const [{ planOf }, { ageConditionsOf }, { wasmAgeModel }, { rowOf }] = await Promise.all([
    import('../../simulate/plan.js'),
    import('../../simulate/conditions.js'),
    import('../../simulate/wasm/models.js'),
    import('../../simulate/tally.js'),
  ]);
  const plan = planOf(scenario);
  if (plan.model === 'static') return ofUnfishedStock(scenario);
  const { releasesByBox, fishCaughtByBox } = wasmAgeModel(plan)(0, ageConditionsOf(plan.scenario)());
  const { years, boxes } = scenario;
  return {
    tags: years.map((_, year) => listOf(rowOf(releasesByBox, boxes.length, year))),
    fish: years.map((_, year) =>
      releaseRuleIn(scenario, year).reported.map((share, box) => share * fishCaughtByBox[year * boxes.length + box]),
    ),
  };
}
