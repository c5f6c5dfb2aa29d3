// The room that each box has for tags and research hooks, and what to say when there is too little.
import { refuse } from '../input/settings.js';
import { count, number, optional, refuseDuplicates, tableAt, text } from '../input/table.js';
import type { ByBox, ByYear } from '../observations/observations.js';
import { libertyOf } from '../scenario/context.js';
import { type Reading, boxFinder } from '../scenario/reading.js';
import type { Scenario } from '../scenario/scenario.js';
import { dot, mean, sum } from '../statistics/vectors.js';
import { type UsualYear, within } from './fleet.js';
import type { DesignProblem } from './problem.js';
import type { DesignFile } from './schema.js';

/** Research may not lift a box's harvest rate above this. */
const MOST_HARVEST = 0.5;
/** In an open box that the fleet leaves alone, research sets at least this much of an even share, so that it can tag. */
const LEAST_VISIT = 0.05;

const CAP_COLUMNS = { box: text(), max_tags: optional(count()), max_thousand_hooks: optional(number({ min: 0 })) };

/** The most that one constraint allows in each box. */
interface Constraint {
  readonly name: string;
  readonly most: ByBox;
}

type Sizes = Pick<DesignProblem, 'tagsPerYear' | 'taggingYears' | 'researchYears' | 'fleet'>;

export async function readLimits(
  reading: Reading,
  file: DesignFile,
  scenario: Scenario,
  usual: ByYear<UsualYear>,
  { tagsPerYear, taggingYears, researchYears, fleet }: Sizes,
): Promise<Pick<DesignProblem, 'tagCaps' | 'hookLimits'>> {
  const { settings, boxes } = reading;
  const findBox = boxFinder(boxes);
  const closedBoxes = file.closed_boxes.map((name, at) => findBox(name, () => settings.placeOf(['closed_boxes', at])));
  const closed = { name: 'closed_boxes', most: boxes.map((_, box) => (closedBoxes.includes(box) ? 0 : Infinity)) };
  const caps = await readCaps(reading, file);

  const hooks = file.research_share * fleet.thousandHooks;
  const researched = within(usual, researchYears);
  // The limits hold in the busiest year, and are given here for an average one.
  const peak = Math.max(...researched.map(({ effort }) => sum(effort[0]))) / fleet.thousandHooks || 1;
  const hookConstraints = [
    closed,
    { name: 'max_thousand_hooks in caps', most: caps.hooks.map((most) => most / peak) },
    {
      name: `a harvest rate of at most ${MOST_HARVEST}`,
      most: hooksToSpare(scenario, researched, file.research_share),
    },
  ];
  const upper = tightest(hookConstraints);
  if (file.research_share > 0 && !(hooks > 0)) {
    refuse(settings, ['research_share'], 'the first fishery sets no hooks in these years', 'Remove this key');
  }
  refuseConflict(reading, 'research_share', hooks, 'thousand research hooks', hookConstraints);

  const isFished = fleet.catchShares.map((share) => share > 0 || !file.only_where_fished);
  const lower = upper.map((most, box) => (isFished[box] ? 0 : Math.min(most, (LEAST_VISIT * hooks) / boxes.length)));
  const tagConstraints = (visits: ByBox): Constraint[] => [
    closed,
    { name: 'only_where_fished', most: isFished.map((fished, box) => (fished || visits[box] > 0 ? Infinity : 0)) },
    { name: 'max_tags_per_box', most: boxes.map(() => file.max_tags_per_box ?? Infinity) },
    { name: 'max_tags in caps', most: caps.tags },
    { name: 'the fish in each box', most: fishToTag(scenario, within(usual, taggingYears)) },
  ];
  refuseConflict(reading, 'tags_per_year', tagsPerYear, 'tags', tagConstraints(lower));
  const [withResearch, without] = [lower, []].map((visits) => tightest(tagConstraints(visits)));
  return { tagCaps: { withResearch, without }, hookLimits: { lower, upper } };
}

async function readCaps(
  { files, settings, boxes }: Reading,
  { caps }: DesignFile,
): Promise<Record<'tags' | 'hooks', ByBox>> {
  const [tags, hooks] = [boxes.map(() => Infinity), boxes.map(() => Infinity)];
  if (caps === undefined) return { tags, hooks };
  const table = await tableAt(files, settings, ['caps'], caps, CAP_COLUMNS);
  if (table.rows.every((row) => row.max_tags === undefined && row.max_thousand_hooks === undefined)) {
    refuse(settings, ['caps'], 'this table caps nothing', 'Give it a column max_tags or max_thousand_hooks');
  }
  const findBox = boxFinder(boxes);
  const rows = table.rows.map((row) => {
    const index = findBox(row.box, () => table.placeOf(row, 'box'));
    return { ...row, box: boxes[index].name, index };
  });
  refuseDuplicates({ ...table, rows }, ['box']);
  for (const { index, max_tags, max_thousand_hooks } of rows) {
    tags[index] = max_tags ?? Infinity;
    hooks[index] = max_thousand_hooks ?? Infinity;
  }
  return { tags, hooks };
}

/** Each box's vulnerable fish, shared among the cohorts that are at liberty together. */
function fishToTag(scenario: Scenario, years: readonly UsualYear[]): ByBox {
  const cohorts = Math.min(years.length, libertyOf(scenario));
  return scenario.boxes.map((_, box) =>
    Math.floor(Math.min(...years.map(({ vulnerable }) => vulnerable.fish[box])) / cohorts),
  );
}

/** The research hooks, in an average year, that would take each box to the highest harvest rate allowed in any year. */
function hooksToSpare({ boxes }: Scenario, years: readonly UsualYear[], share: number): ByBox {
  const meanHooks = mean(years.map(({ effort }) => sum(effort[0])));
  const byYear = years.flatMap(({ effort, caught, vulnerable }) => {
    if (sum(effort[0]) === 0 || sum(caught.tonnes) === 0) return [];
    const density = boxes.map(({ areaKm2 }, box) => sum(effort.map((hooks) => hooks[box])) / areaKm2);
    const ratePerDensity = sum(caught.tonnes) / dot(density, vulnerable.tonnes);
    const spare = ({ areaKm2 }: Scenario['boxes'][number], box: number): number =>
      Math.max(0, (MOST_HARVEST / ratePerDensity - density[box]) * areaKm2 + share * effort[0][box]);
    return [boxes.map((each, box) => (spare(each, box) * meanHooks) / sum(effort[0]))];
  });
  return boxes.map((_, box) => Math.min(...byYear.map((spare) => spare[box])));
}

function tightest(constraints: readonly Constraint[]): ByBox {
  return constraints[0].most.map((_, box) => Math.min(...constraints.map(({ most }) => most[box])));
}

/** Names a set of constraints that leave too little room together, none of which could be left out of the set. */
function refuseConflict(
  { settings }: Reading,
  key: string,
  wanted: number,
  what: string,
  all: readonly Constraint[],
): void {
  const roomWith = (constraints: readonly Constraint[]): number =>
    constraints.length > 0 ? sum(tightest(constraints)) : Infinity;
  if (roomWith(all) >= wanted) return;
  const conflicting = all.reduceRight((kept, constraint) => {
    const others = kept.filter((each) => each !== constraint);
    return roomWith(others) < wanted ? others : kept;
  }, all);
  const names = new Intl.ListFormat('en-GB').format(conflicting.map(({ name }) => name));
  const [asked, room] = [wanted, roomWith(conflicting)].map((amount) => Number(amount.toFixed(1)));
  const message = `${asked} ${what} a year conflict with ${names}: there is room for only ${room}`;
  refuse(settings, [key], message, `Lower ${key}, or loosen ${conflicting.length > 1 ? 'those' : 'that'}`);
}
