// The static operating model of Agnew et al. (2006), on counts of tags by box and kind. A kind is a cohort, by its years
// at liberty, and within it a box of release where those are kept apart. That leaves the cohort's draws as they were.
//
// Tags are numbered in the order of their cells, and the nth tag to need a random byte or word takes the nth of its stream.
// Deaths don't depend on place, so they come before movement, which then has fewer tags to move.
import { Stream } from '../../src/simulate/streams';
import { Words } from './arrays';
import { bitsBefore, clearBits, countByWord, setBit } from './bitmap';
import { countBytesBelow, countChosen, drawBytes } from './byte-draws';
import { scatterByBytes } from './byte-scatter';
import {
  boxes,
  hasMixing,
  isExpected,
  liberty,
  mixAlias,
  moveAlias,
  words,
  years,
  keepsLog,
  logged,
  recaptureLog,
  tagCapacity,
} from './common-plan';
import { draw } from './draws';
import { below, countBelow, scatter, scatterCell, sumOf } from './samplers';
import {
  boxFish,
  catchFish,
  chosenBits,
  deathCount,
  harvestThreshold,
  hasLosses,
  keepsHistory,
  lossThreshold,
  missThreshold,
  moveColumns,
  moveLastBytes,
  movedCounts,
  origins,
  releases,
  tagCounts,
  tagsByBox,
  tagsCaught,
  tagsLost,
  tagsPresent,
  tagsReported,
} from './static-plan';

/** Fills the tally, which must start as zeros. */
export function simulateStatic(replicate: u32): void {
  const history = keepsHistory ? 0 : replicate;
  tagCounts.clear(boxes * kinds());
  for (let year: u32 = 0; year < years; year++) {
    if (year > 0) {
      if (hasLosses) loseTags(history, year);
      moveTags(killTags(history, year), history, year);
      countTags(year);
      if (isExpected) removeExpectedCatch(replicate, year);
      else sampleCatch(replicate, year);
    }
    if (year + 1 < years) releaseTags(history, year);
  }
}

function kinds(): u32 {
  return liberty * origins;
}

function tagsIn(box: u32): Words {
  return tagCounts.row(box, kinds());
}

/** Moves `count` tags of one cell out of the water and into this year's row of a tally. */
function remove(box: u32, kind: u32, count: u32, tally: Words, year: u32): void {
  tagsIn(box).add(kind, 0 - count);
  tally.row(year, liberty).add(cohortOf(kind), count);
}

function cohortOf(kind: u32): u32 {
  return origins === 1 ? kind : kind / origins;
}

function log(box: u32, kind: u32, count: u32, year: u32): void {
  if (!keepsLog || count === 0) return;
  const entry = recaptureLog.row(year * tagCapacity + logged[year], 2);
  entry[0] = box * kinds() + kind;
  entry[1] = count;
  logged.add(year, 1);
}

function loseTags(replicate: u32, year: u32): void {
  let bytes = drawBytes(sumOf(tagCounts, boxes * kinds()), replicate, Stream.TagLoss, year);
  for (let box: u32 = 0; box < boxes; box++) {
    for (let kind: u32 = 0; kind < kinds(); kind++) {
      const count = tagsIn(box)[kind];
      if (count === 0) continue;
      remove(
        box,
        kind,
        countBytesBelow(bytes, count, lossThreshold.row(year, liberty)[cohortOf(kind)]),
        tagsLost,
        year,
      );
      bytes = bytes.from(count);
    }
  }
}

/** Kills an exact number of tags, by choosing either them or the survivors, whichever are fewer. Gives the survivors. */
function killTags(replicate: u32, year: u32): u32 {
  const width = kinds();
  const total = sumOf(tagCounts, boxes * width);
  const deaths = deathCount[total];
  if (deaths === 0) return total;
  const choosesDead = deaths <= total - deaths;
  chooseTags(choosesDead ? deaths : total - deaths, total, replicate, year);
  countByWord(words, chosenBits, total);

  const lost = tagsLost.row(year, liberty);
  let end: u32 = 0;
  let chosenSoFar: u32 = 0;
  for (let box: u32 = 0; box < boxes; box++) {
    const counts = tagCounts.row(box, width);
    for (let kind: u32 = 0; kind < width; kind++) {
      const count = counts[kind];
      if (count === 0) continue;
      end += count;
      const chosen = bitsBefore(words, chosenBits, end) - chosenSoFar;
      const dead = choosesDead ? chosen : count - chosen;
      counts[kind] = count - dead;
      lost.add(cohortOf(kind), dead);
      chosenSoFar += chosen;
    }
  }
  return total - deaths;
}

/** Each round picks as many tags as are still needed, and repeats count once. The order within a round can't matter. */
export function chooseTags(needed: u32, total: u32, replicate: u32, year: u32): void {
  const bits = chosenBits;
  clearBits(bits, total);
  for (let round: u32 = 0; needed > 0; round++) {
    const picks = needed;
    const words = draw(picks, replicate, Stream.Death, year, round);
    for (let pick: u32 = 0; pick < picks; pick++) needed -= setBit(bits, below(words[pick], total));
  }
}

function moveTags(total: u32, replicate: u32, year: u32): void {
  movedCounts.clear(boxes * kinds());
  const bytes = drawBytes(total, replicate, Stream.Movement, year);
  const undecided = scatterByBytes(movedCounts, tagCounts, boxes, kinds(), moveLastBytes, moveColumns, bytes);
  scatter(
    movedCounts,
    tagCounts,
    boxes,
    kinds(),
    moveAlias,
    boxes,
    draw(undecided, replicate, Stream.Movement, year, 1),
  );
  tagCounts.copy(movedCounts, boxes * kinds());
}

function countTags(year: u32): void {
  const width = kinds();
  for (let kind: u32 = 0; kind < width; kind++) {
    const counts = tagCounts.from(kind);
    const cohort = cohortOf(kind);
    let present: u32 = 0;
    for (let box: u32 = 0; box < boxes; box++) present += counts[box * width];
    tagsPresent.row(year, liberty).add(cohort, present);
    if (!isExpected) continue;
    for (let box: u32 = 0; box < boxes; box++)
      tagsByBox.row(year * boxes + box, liberty).add(cohort, counts[box * width]);
  }
}

/** Method B: the catch is a sample of the box, without replacement. Tags in boxes with no catch take no bytes. */
function sampleCatch(replicate: u32, year: u32): void {
  const catches = catchFish.row(year, boxes);
  let exposed: u32 = 0;
  for (let box: u32 = 0; box < boxes; box++) if (catches[box] > 0) exposed += sumOf(tagsIn(box), kinds());

  let bytes = drawBytes(exposed, replicate, Stream.Capture, year);
  for (let box: u32 = 0; box < boxes; box++) {
    let needed = catches[box];
    if (needed === 0) continue;
    let remaining = max(boxFish[box], sumOf(tagsIn(box), kinds()));
    for (let kind: u32 = 0; kind < kinds(); kind++) {
      const count = tagsIn(box)[kind];
      if (count === 0) continue;
      const caught = countChosen(bytes, count, needed, remaining);
      remove(box, kind, caught, tagsCaught, year);
      log(box, kind, caught, year);
      bytes = bytes.from(count);
      needed -= caught;
      remaining -= count;
    }
  }
  reportTags(replicate, year);
}

function reportTags(replicate: u32, year: u32): void {
  const caught = tagsCaught.row(year, liberty);
  for (let cohort: u32 = 0; cohort < liberty; cohort++) {
    const doubtful = missThreshold[year] > 0 ? caught[cohort] : 0;
    const missed = countBelow(draw(doubtful, replicate, Stream.Detection, year, cohort), doubtful, missThreshold[year]);
    tagsReported.row(year, liberty)[cohort] = caught[cohort] - missed;
  }
}

/** Method A: C·G/N tags leave a box. One word rounds the running total over its cohorts, and so each of them too. */
function removeExpectedCatch(replicate: u32, year: u32): void {
  const words = draw(boxes, replicate, Stream.Capture, year);
  const rates = harvestThreshold.row(year, boxes);
  for (let box: u32 = 0; box < boxes; box++) {
    let fraction = words[box];
    for (let kind: u32 = 0; kind < kinds(); kind++) {
      if (rates[box] > 0) log(box, kind, tagsIn(box)[kind], year);
      const due = <u64>tagsIn(box)[kind] * <u64>rates[box] + <u64>fraction;
      remove(box, kind, <u32>(due >> 32), tagsCaught, year);
      fraction = <u32>due;
    }
  }
}

/** Each cohort gains a year at liberty, the oldest is followed no further, and this year's releases become the first. */
function releaseTags(replicate: u32, year: u32): void {
  tagCounts.from(origins).copy(tagCounts, boxes * kinds() - origins);
  for (let box: u32 = 0; box < boxes; box++) {
    if (origins === 1) tagsIn(box)[0] = 0;
    else tagsIn(box).clear(origins);
  }
  const released = releases.row(year, boxes);
  let words = draw(hasMixing ? sumOf(released, boxes) : 0, replicate, Stream.Mixing, year);
  for (let box: u32 = 0; box < boxes; box++) {
    const origin = origins === 1 ? 0 : box;
    if (!hasMixing) tagsIn(box)[origin] = released[box];
    else if (released[box] > 0)
      scatterCell(tagCounts.from(origin), kinds(), mixAlias.row(box, 2 * boxes), boxes, words, released[box]);
    words = words.from(released[box]);
  }
}
