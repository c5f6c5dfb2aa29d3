// The room that each box has for tags and research hooks, and what to say when there is too little.
import type { YearRange } from '../input/fields.js';
import { refuse } from '../input/settings.js';
import { count, number, optional, tableAt, text } from '../input/table.js';
import type { ByBox, ByYear } from '../observations/observations.js';
import { libertyOf } from '../scenario/context.js';
import { type Reading, boxSharer } from '../scenario/reading.js';
import { type ReleaseCaps, rowsByBox } from '../scenario/release-caps.js';
import type { Scenario } from '../scenario/scenario.js';
import { dot, mean, sum } from '../statistics/vectors.js';
import { type UsualYear, isMostlyFished, within } from './fleet.js';
import type { DesignProblem } from './problem.js';
import { isWithin } from './programme.js';
import { type Constraint, roomOf, tightest } from './room.js';
import type { DesignFile } from './schema.js';

/** Research may not lift a box's harvest rate above this. */
const MOST_HARVEST = 0.5;
/** In an open box that the fleet leaves alone, research sets at least this much of an even share, so that it can tag. */
const LEAST_VISIT = 0.05;

/** Of the fish caught in a box, unless the file or the scenario says otherwise. */
const USUAL_TAGGED_SHARE = 0.2;

const CAP_COLUMNS = { box: text(), max_tags: optional(count()), max_thousand_hooks: optional(number({ min: 0 })) };

type Sizes = Pick<DesignProblem, 'tagsPerYear' | 'taggingYears' | 'researchYears' | 'fleet'>;

export async function readLimits(
  reading: Reading,
  file: DesignFile,
  scenario: Scenario,
  usual: ByYear<UsualYear>,
  { tagsPerYear, taggingYears, researchYears, fleet }: Sizes,
): Promise<Pick<DesignProblem, 'caps' | 'isClosed' | 'tagLimits' | 'hookLimits'>> {
  const { settings, boxes } = reading;
  const shareOut = boxSharer(boxes);
  const closedBoxes = file.closed_boxes.flatMap((name, at) =>
    shareOut(name, () => settings.placeOf(['closed_boxes', at])).map(({ box }) => box),
  );
  const closed = { name: 'closed_boxes', most: boxes.map((_, box) => (closedBoxes.includes(box) ? 0 : Infinity)) };
  const caps = await readCaps(reading, file);

  const hooks = file.research_share * fleet.thousandHooks;
  const researched = within(usual, researchYears);
  // The limits hold in the busiest year, and are given here for an average one.
  const peak = Math.max(...researched.map(({ effort }) => sum(effort[0]))) / fleet.thousandHooks || 1;
  /** Where a box is closed throughout these years. */
  const closures = (open: ByYear<ByBox> | undefined, years: YearRange): Constraint => ({
    name: "the scenario's closures",
    most: boxes.map((_, box) =>
      scenario.years.some((year, index) => isWithin(years, year) && open?.[index][box] !== 0) ? Infinity : 0,
    ),
  });
  const hookConstraints = [
    closed,
    closures(scenario.fisheries[0].open, researchYears),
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
  const own = scenario.tagging.releases.caps;
  const perBox = boxes.map((_, box) => file.max_tags_per_box ?? own?.tags[box] ?? Infinity);
  const tagConstraints = (visits: ByBox): Constraint[] => [
    closed,
    closures(scenario.tagging.open, taggingYears),
    { name: 'only_where_fished', most: isFished.map((fished, box) => (fished || visits[box] > 0 ? Infinity : 0)) },
    { name: 'max_tags_per_box', most: perBox },
    { name: 'max_tags in caps', most: caps.tags },
    { name: 'the fish in each box', most: fishToTag(scenario, within(usual, taggingYears)) },
  ];
  refuseConflict(reading, 'tags_per_year', tagsPerYear, 'tags', tagConstraints(lower));
  const [withResearch, without] = [lower, []].map(tagConstraints);

  const tagged = within(usual, taggingYears);
  const { isStated, ...ofCatch } = catchCaps(reading, file, own, tagged);
  const releaseCaps = { ...ofCatch, tags: perBox.map((most, box) => Math.min(most, caps.tags[box])) };
  // Research hooks change the catch, and so the room. A cap that the user did not set only lowers the number of tags.
  if (file.research_share === 0) {
    const { constraints, total } = roomOf(without, releaseCaps, tagged);
    if (isStated || total === 0) refuseConflict(reading, 'tags_per_year', tagsPerYear, 'tags', constraints);
  }
  return {
    caps: releaseCaps,
    isClosed: releaseCaps.tags.map((most, box) => most === 0 || closed.most[box] === 0),
    tagLimits: { withResearch, without },
    hookLimits: { lower, upper },
  };
}

/** The caps that follow the catch. The usual one does not apply where the tags cannot have come from the fleet. */
function catchCaps(
  { settings, warnings }: Reading,
  file: DesignFile,
  own: ReleaseCaps | undefined,
  tagged: readonly UsualYear[],
): Omit<ReleaseCaps, 'tags'> & { isStated: boolean } {
  const share = file.max_tagged_share ?? own?.share ?? Infinity;
  const perTonne = file.max_tags_per_tonne ?? own?.perTonne ?? Infinity;
  if (Math.min(share, perTonne) < Infinity) return { share: Math.min(share, 1), perTonne, isStated: true };
  const isByFleet = isMostlyFished(tagged);
  if (file.only_where_fished && !isByFleet) {
    warnings.push({
      ...settings.placeOf(['max_tagged_share']),
      message:
        'nothing is caught in half or more of the years of tagging, so the tags are not held to a share of the catch',
      remedy: 'Give this key to hold them to it, or set only_where_fished to false if a vessel sails only to tag',
    });
  }
  return { share: file.only_where_fished && isByFleet ? USUAL_TAGGED_SHARE : Infinity, perTonne, isStated: false };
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
  for (const { index, share, max_tags, max_thousand_hooks } of rowsByBox(table, boxes)) {
    tags[index] = max_tags === undefined ? Infinity : Math.floor(max_tags * share);
    hooks[index] = max_thousand_hooks === undefined ? Infinity : max_thousand_hooks * share;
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
