// From the log that an operating model keeps of its recaptures to their counts by box of release and of recapture.
import type { BoxRecaptures } from '../../observations/observations.js';
import type { Scenario } from '../../scenario/scenario.js';
import { sum, tabulate } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { Noise } from '../noise.js';
import type { StaticConditions } from '../static-conditions.js';
import type { StaticPlan } from '../static-plan.js';
import { Stream } from '../streams.js';
import { unpackTag } from '../tag-word.js';
import { type AgeTally, type Counts, type StaticTally, rowOf } from '../tally.js';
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
  const logOf = (year: number): Counts => tally.recaptureLog.subarray(year * room, year * room + tally.logged[year]);
  const expected = (year: number): Entry[] =>
    Array.from(logOf(year), (word) => {
      const { box, fishClass, years, origin } = unpackTag(kernel, word);
      const chanceIn = (fishery: (typeof fisheries)[number], index: number): number =>
        tally.harvestByBox[(year * fisheries.length + index) * boxes.length + box] *
        fishery.selectivity[year][fishClass] *
        chanceOfReport(fishery, year);
      return { cohort: years - 1, origin, box, tags: sum(fisheries.map(chanceIn)) };
    }).sort((a, b) => a.cohort - b.cohort || a.origin - b.origin || a.box - b.box || a.tags - b.tags);
  // Numbers sort many times faster than entries do.
  const sampled = (year: number): Entry[] => {
    const [log, count] = [logOf(year), boxes.length];
    const keys = new Uint32Array(log.length);
    for (let index = 0; index < log.length; index++) {
      const { box, years, origin } = unpackTag(kernel, log[index]);
      keys[index] = ((years - 1) * count + origin) * count + box;
    }
    keys.sort();
    return tabulate(keys.length, (index) => {
      const place = Math.floor(keys[index] / count);
      return { cohort: Math.floor(place / count), origin: place % count, box: keys[index] % count, tags: 1 };
    });
  };
  return reported(scenario, noise, kernel.isExpected ? expected : sampled);
}

export function staticRecapturesByBox(
  { scenario, kernel }: StaticPlan,
  tally: StaticTally,
  conditions: StaticConditions,
  noise: Noise,
): BoxRecaptures[] {
  const { years, boxes, fisheries } = scenario;
  const { liberty, origins, isExpected } = kernel;
  const room = tally.recaptureLog.length / years.length;
  const entriesIn = (year: number): Entry[] => {
    const log = rowOf(tally.recaptureLog, room, year);
    return tabulate(tally.logged[year], (index) => {
      const [cell, count] = [log[2 * index], log[2 * index + 1]];
      const box = Math.floor(cell / origins / liberty);
      const chance = isExpected
        ? (chanceOfReport(fisheries[0], year) * conditions.caught[year][box]) / boxes[box].fish
        : 1;
      return { cohort: Math.floor(cell / origins) % liberty, origin: cell % origins, box, tags: count * chance };
    }).sort((a, b) => a.cohort - b.cohort || a.origin - b.origin || a.box - b.box);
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

/** A log's order depends on the backend, so `entriesIn` sorts them, by cohort, box of release and box. */
function reported(
  { years, boxes, sampling }: Scenario,
  noise: Noise,
  entriesIn: (year: number) => Entry[],
  detect?: (entries: readonly Entry[], year: number, cohort: number) => void,
): BoxRecaptures[] {
  const dispersion = sampling.dispersion.recaptures;
  const byRelease = tabulate(years.length * boxes.length, (): BoxRecaptures[] => []);
  years.forEach((recaptureYear, year) => {
    const cohorts: Entry[][] = [];
    let last: Entry | undefined;
    for (const entry of entriesIn(year)) {
      if (last?.cohort === entry.cohort && last.origin === entry.origin && last.box === entry.box)
        last.tags += entry.tags;
      else (cohorts[entry.cohort] ??= []).push((last = entry));
    }
    cohorts.forEach((own, cohort) => {
      detect?.(own, year, cohort);
      // These are the draws that make the cohort's total, so the two agree.
      const random = dispersion > 1 && noise.uniforms([Stream.RecaptureClumps, year, cohort]);
      const releaseYear = recaptureYear - cohort - 1;
      for (const { origin, box, tags: caught } of own) {
        const tags = random ? clumped(caught, dispersion, random) : caught;
        const row = { releaseYear, releaseBox: origin, recaptureYear, recaptureBox: box, tags };
        if (tags > 0) byRelease[(year - cohort - 1) * boxes.length + origin].push(row);
      }
    });
  });
  const rows: BoxRecaptures[] = [];
  for (const ofRelease of byRelease) for (const row of ofRelease) rows.push(row);
  return rows;
}
