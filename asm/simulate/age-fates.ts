// What becomes of tagged fish. Each function leaves the survivors at the front of the list, and gives their number.
import { Fate } from '../../src/simulate/fates';
import { Stream } from '../../src/simulate/streams';
import { harvestOf } from './age-fishing';
import {
  ages,
  classShift,
  fateCounts,
  survivors,
  leavers,
  paddedBoxes,
  captureChance,
  catchAtAge,
  catchByBox,
  deathsAfter,
  deathsBefore,
  detection,
  fishCaughtByBox,
  fisheries,
  recaptures,
  rejoining,
  survivalAfter,
  survivalBefore,
  tagKept,
  tagList,
  taggingMortality,
  weight,
} from './age-plan';
import { cellOf, classes, ledgerOf, ofFishery, sharesWord, recordFate, selectivityOf, cells } from './age-tables';
import { Reals, Words } from './arrays';
import {
  boxes,
  isExpected,
  liberty,
  keepsLog,
  logged,
  recaptureLog,
  tagCapacity,
  words as lastWords,
} from './common-plan';
import { draw, uniform } from './draws';
import { LANE_NUMBERS, backPair, gatherPair, lowerHalves, packed } from './lanes';
import { boxOf, classOf, newTag, yearStep, yearsOf } from './tag';
import { fill } from './vectors';

/** The columns of `fateCounts`. */
enum Leaving {
  Untagged,
  Died,
  Removed,
  Count,
}

export function surviveToFishing(count: u32, replicate: u32, year: u32): u32 {
  const words = draw(count, replicate, Stream.Death, year);
  let alive: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const tag = tagList[index];
    if (uniform(words[index]) < survivalBefore) {
      tagList[alive++] = tag;
    } else {
      recordFate(tag, year, Fate.Died);
      deathsBefore.row(year, classes()).add(classOf(tag), 1);
    }
  }
  return alive;
}

/** Fishing and the rest of the year, for the tags of earlier years. */
export function surviveFishing(count: u32, replicate: u32, year: u32): u32 {
  if (isExpected) for (let index: u32 = 0; index < count; index++) expectRecapture(tagList[index], year);
  return settle(tagList, count, false, sharesWord() ? lastWords : draw(count, replicate, Stream.Capture, year), year);
}

/** Tagging and the rest of the year, for this year's. */
export function surviveTagging(tags: Words, count: u32, replicate: u32, year: u32): u32 {
  setTaggingMortality(year);
  return settle(tags, count, true, draw(count, replicate, Stream.ReleaseFate, year), year);
}

/** A fish is tagged by the fishery that caught it or, in a box with no catch, by the first. */
function setTaggingMortality(year: u32): void {
  const rates = ofFishery(taggingMortality, year, 0, 1);
  fill(captureChance, rates[0], cells());
  for (let fishery: u32 = 1; fishery < fisheries; fishery++) {
    if (rates[fishery] === rates[0]) continue;
    for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
      for (let box: u32 = 0; box < boxes; box++) {
        const tag = newTag(box, fishClass);
        let caught = 0.0;
        for (let any: u32 = 0; any < fisheries; any++) caught += chanceOfCapture(tag, year, any);
        if (caught > 0)
          captureChance.add(cellOf(tag), ((rates[fishery] - rates[0]) * chanceOfCapture(tag, year, fishery)) / caught);
      }
    }
  }
}

/**
 * One number u decides each tag's year. From 0 upward lie: alive and still tagged; alive but untagged; dead of natural
 * causes; and, at the top, caught or killed by tagging.
 */
function settle(tags: Words, count: u32, areNew: bool, words: Words, year: u32): u32 {
  let alive: u32 = 0;
  for (let first: u32 = 0; first < count;) {
    const cohort = tags.from(first);
    const size = sizeOfCohort(cohort, count - first);
    const staying = sortSurvivors(survivors.from(alive), cohort, size, words.from(first));
    const removed = countFates(cohort, size - staying, words.from(first));
    recordFates(year - yearsOf(cohort[0]), areNew, year);
    for (let index: u32 = 0; index < removed && !areNew; index++) {
      const place = first + leavers[index];
      land(tags[place], uniform(words[place]) - (1 - captureChance[cellOf(tags[place])]), year);
    }
    alive += staying;
    first += size;
  }
  tags.copy(survivors, alive);
  return alive;
}

/** Tags are listed in the order of their release. */
function sizeOfCohort(tags: Words, count: u32): u32 {
  let size: u32 = 1;
  while (size < count) {
    const middle = (size + count) >> 1;
    if (yearsOf(tags[middle]) === yearsOf(tags[0])) size = middle + 1;
    else count = middle;
  }
  return size;
}

/** Takes a cohort four tags at a time. Those that stay go to `target`, a year older, and the places of the rest to `leavers`. */
export function sortSurvivors(target: Words, tags: Words, count: u32, words: Words): u32 {
  const stayingWords = f64x2.splat(4294967296.0 * survivalAfter * tagKept[yearsOf(tags[0])]);
  const capture = captureChance,
    others = leavers,
    shift = classShift;
  const boxBits = i32x4.splat(boxOf(~0)),
    classBits = i32x4.splat(classOf(~0)),
    stride = i32x4.splat(paddedBoxes);
  const oldest = i32x4.splat(ages - 1),
    oldestOfAll = i32x4.splat(classes() - 1);
  const aYear = i32x4.splat(yearStep(false)),
    aClass = i32x4.splat(1 << shift);
  let alive: u32 = 0;
  for (let index: u32 = 0; index < count; index += 4) {
    const four = tags.four(index);
    const fishClass = v128.and(i32x4.shr_u(four, shift), classBits);
    const cell = i32x4.add(i32x4.mul(fishClass, stride), v128.and(four, boxBits));
    const front = inline.always(pairStaying(words.four(index), gatherPair(capture, cell), stayingWords));
    const back = inline.always(
      pairStaying(backPair(words.four(index)), gatherPair(capture, backPair(cell)), stayingWords),
    );
    const stays = (<u32>i32x4.bitmask(lowerHalves(front, back))) & ((1 << min(count - index, 4)) - 1);

    const isOldest = v128.or(i32x4.eq(fishClass, oldest), i32x4.eq(fishClass, oldestOfAll));
    target.setFour(alive, packed(i32x4.add(four, i32x4.add(aYear, v128.andnot(aClass, isOldest))), stays));
    others.setFour(index - alive, i32x4.add(i32x4.splat(index), packed(LANE_NUMBERS.four(0), stays ^ 15)));
    alive += popcnt(stays);
  }
  return alive;
}

function pairStaying(words: v128, removal: v128, stayingWords: v128): v128 {
  return f64x2.lt(f64x2.convert_low_i32x4_u(words), f64x2.sub(stayingWords, f64x2.mul(removal, stayingWords)));
}

/**
 * Counts the fates of the `leavers`, and keeps there only those that are caught or killed by tagging. It has no branch,
 * since one would often be mispredicted.
 */
export function countFates(tags: Words, count: u32, words: Words): u32 {
  const capture = captureChance,
    untaggedAgain = rejoining,
    counts = fateCounts,
    places = leavers,
    survival = survivalAfter;
  const shift = classShift,
    boxBits = boxOf(~0),
    classBits = classOf(~0),
    stride = paddedBoxes;
  counts.clear(Leaving.Count * classes());
  let removed: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const place = places[index];
    const fishClass = (tags[place] >> shift) & classBits;
    const cell = fishClass * stride + (tags[place] & boxBits);
    const u = uniform(words[place]);
    const escaping = 1 - capture[cell];
    const isGone = <u32>(u >= escaping * survival);
    const isRemoved = <u32>(u >= escaping);
    untaggedAgain.add(cell, <f64>(1 - isGone));
    counts.add(Leaving.Count * fishClass + isGone + isRemoved, 1);
    places[removed] = place;
    removed += isRemoved;
  }
  return removed;
}

function recordFates(releaseYear: u32, areNew: bool, year: u32): void {
  for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
    const counts = fateCounts.row(fishClass, Leaving.Count);
    const ledger = ledgerOf(releaseYear, fishClass);
    ledger.add(Fate.Untagged, <f64>counts[Leaving.Untagged]);
    ledger.add(Fate.Died, <f64>counts[Leaving.Died]);
    ledger.add(areNew ? Fate.KilledByTagging : Fate.Caught, <f64>counts[Leaving.Removed]);
    deathsAfter
      .row(year, classes())
      .add(fishClass, <f64>(counts[Leaving.Died] + (areNew ? counts[Leaving.Removed] : 0)));
  }
}

function chanceOfCapture(tag: u32, year: u32, fishery: u32): f64 {
  return harvestOf(year, fishery)[boxOf(tag)] * selectivityOf(year, fishery)[classOf(tag)];
}

function addRecaptures(tag: u32, year: u32, amount: f64): void {
  recaptures.row(year * liberty + yearsOf(tag) - 1, classes()).add(classOf(tag), amount);
}

/** `place` is uniform within the tag's chance of capture: it picks the fishery, and then whether the tag is seen. */
function land(tag: u32, place: f64, year: u32): void {
  let fishery: u32 = 0;
  while (fishery + 1 < fisheries && place >= chanceOfCapture(tag, year, fishery)) {
    place -= chanceOfCapture(tag, year, fishery++);
  }
  ofFishery(catchAtAge, year, fishery, classes()).add(classOf(tag), 1);
  catchByBox.row(year, boxes).add(boxOf(tag), weight[classOf(tag)]);
  fishCaughtByBox.row(year, boxes).add(boxOf(tag), 1);
  if (!isExpected && place <= chanceOfCapture(tag, year, fishery) * ofFishery(detection, year, fishery, 1)[0]) {
    addRecaptures(tag, year, 1);
    log(tag, year);
  }
}

function log(tag: u32, year: u32): void {
  if (!keepsLog) return;
  const entries = changetype<Reals>(logged);
  recaptureLog.row(year, tagCapacity)[<u32>entries[year]] = tag;
  entries.add(year, 1);
}

function expectRecapture(tag: u32, year: u32): void {
  if (captureChance[cellOf(tag)] > 0) log(tag, year);
  for (let fishery: u32 = 0; fishery < fisheries; fishery++) {
    addRecaptures(tag, year, chanceOfCapture(tag, year, fishery) * ofFishery(detection, year, fishery, 1)[0]);
  }
}
