// From the log that an operating model keeps of its recaptures to their counts by box of release and of recapture.
import type { BoxRecaptures } from '../../observations/observations.js';
import type { Scenario } from '../../scenario/scenario.js';
import { groupBy } from '../../statistics/groups.js';
import { sum } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { Noise } from '../noise.js';
import type { StaticConditions } from '../static-conditions.js';
import type { StaticPlan } from '../static-plan.js';
import { Stream } from '../streams.js';
import { unpackTag } from '../tag-word.js';
import { type AgeTally, type StaticTally, rowOf } from '../tally.js';
import { chanceOfReport, clumped } from './reporting.js';

/** Tags of one cohort in one year, counted from 0 for one year at liberty. */
interface Entry {
  readonly cohort: number;
  readonly origin: number;
  readonly box: number;
  tags: number;
}

export function ageRecapturesByBox({ scenario, kernel }: AgePlan, tally: AgeTally, noise: Noise): BoxRecaptures[] {
  const { years, boxes, fisheries } = scenario;
  const room = tally.recaptureLog.length / years.length;
  return reported(scenario, noise, (year) =>
    Array.from(rowOf(tally.recaptureLog, room, year).subarray(0, tally.logged[year]), (word) => {
      const { box, fishClass, years, origin } = unpackTag(kernel, word);
      const chanceIn = (fishery: (typeof fisheries)[number], index: number): number =>
        tally.harvestByBox[(year * fisheries.length + index) * boxes.length + box] *
        fishery.selectivity[year][fishClass] *
        chanceOfReport(fishery, year);
      return { cohort: years - 1, origin, box, tags: kernel.isExpected ? sum(fisheries.map(chanceIn)) : 1 };
    }),
  );
}

export function staticRecapturesByBox(
  { scenario, kernel }: StaticPlan,
  tally: StaticTally,
  { caught }: StaticConditions,
  noise: Noise,
): BoxRecaptures[] {
  const { years, boxes, fisheries } = scenario;
  const { liberty, origins, isExpected } = kernel;
  const room = tally.recaptureLog.length / years.length;
  const entriesIn = (year: number): Entry[] => {
    const log = rowOf(tally.recaptureLog, room, year);
    return Array.from({ length: tally.logged[year] }, (_, index) => {
      const [cell, count] = [log[2 * index], log[2 * index + 1]];
      const box = Math.floor(cell / origins / liberty);
      const chance = isExpected ? (chanceOfReport(fisheries[0], year) * caught[year][box]) / boxes[box].fish : 1;
      return { cohort: Math.floor(cell / origins) % liberty, origin: cell % origins, box, tags: count * chance };
    });
  };
  // The log has the tags that were caught, and the tally says how many of each cohort were seen.
  const detect = (entries: readonly Entry[], year: number, cohort: number): void => {
    let [needed, left] = [tally.tagsReported[year * liberty + cohort], tally.tagsCaught[year * liberty + cohort]];
    if (isExpected || needed === left) return;
    const random = noise.uniforms([Stream.DetectedBoxes, year, cohort]);
    for (const entry of entries) {
      const before = needed;
      for (let tag = 0; tag < entry.tags; tag++) needed -= Number(random() * left-- < needed);
      entry.tags = before - needed;
    }
  };
  return reported(scenario, noise, entriesIn, detect);
}

/** A log's order depends on the backend, so its entries are sorted before anything is added up or drawn. */
function reported(
  { years, sampling }: Scenario,
  noise: Noise,
  entriesIn: (year: number) => Entry[],
  detect?: (entries: readonly Entry[], year: number, cohort: number) => void,
): BoxRecaptures[] {
  const dispersion = sampling.dispersion.recaptures;
  const rows = years.flatMap((recaptureYear, year) => {
    const entries: Entry[] = [];
    for (const entry of entriesIn(year).sort(
      (a, b) => a.cohort - b.cohort || a.origin - b.origin || a.box - b.box || a.tags - b.tags,
    )) {
      const last = entries.at(-1);
      if (last?.cohort === entry.cohort && last.origin === entry.origin && last.box === entry.box)
        last.tags += entry.tags;
      else entries.push(entry);
    }
    return [...groupBy(entries, ({ cohort }) => cohort)].flatMap(([cohort, own]) => {
      detect?.(own, year, cohort);
      // These are the draws that make the cohort's total, so the two agree.
      const random = noise.uniforms([Stream.RecaptureClumps, year, cohort]);
      return own.map(({ origin, box, tags }) => ({
        releaseYear: recaptureYear - cohort - 1,
        releaseBox: origin,
        recaptureYear,
        recaptureBox: box,
        tags: dispersion > 1 ? clumped(tags, dispersion, random) : tags,
      }));
    });
  });
  return rows
    .filter(({ tags }) => tags > 0)
    .sort((a, b) => a.releaseYear - b.releaseYear || a.releaseBox - b.releaseBox);
}
