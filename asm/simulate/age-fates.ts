// What becomes of tagged fish. Each function leaves the survivors at the front of the list, and gives their number.
import { Fate } from '../../src/simulate/fates';
import { Stream } from '../../src/simulate/streams';
import { harvestOf } from './age-fishing';
import {
  ageingStep,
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
import { cellOf, classes, ofFishery, recordFate, selectivityOf, cells } from './age-tables';
import { Reals, Words } from './arrays';
import { boxes, isExpected, liberty, keepsLog, logged, recaptureLog, tagCapacity } from './common-plan';
import { draw, uniform } from './draws';
import { boxOf, classOf, yearsOf, newTag } from './tag';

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
  return settle(tagList, count, false, draw(count, replicate, Stream.Capture, year), year);
}

/** Tagging and the rest of the year, for this year's. */
export function surviveTagging(tags: Words, count: u32, replicate: u32, year: u32): u32 {
  setTaggingMortality(year);
  return settle(tags, count, true, draw(count, replicate, Stream.ReleaseFate, year), year);
}

/** A fish is tagged by the fishery that caught it or, in a box with no catch, by the first. */
function setTaggingMortality(year: u32): void {
  const rates = ofFishery(taggingMortality, year, 0, 1);
  for (let cell: u32 = 0; cell < cells(); cell++) captureChance[cell] = rates[0];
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
  const alive = sortSurvivors(tags, count, words);
  for (let index: u32 = 0; index < count - alive; index++) {
    const tag = leavers[index];
    const u = uniform(words[index]);
    const escaping = 1 - captureChance[cellOf(tag)];
    if (u < escaping * survivalAfter) {
      recordFate(tag, year, Fate.Untagged);
      rejoining.add(cellOf(tag), 1);
    } else if (u < escaping || areNew) {
      recordFate(tag, year, u < escaping ? Fate.Died : Fate.KilledByTagging);
      deathsAfter.row(year, classes()).add(classOf(tag), 1);
    } else {
      land(tag, u - escaping, year);
    }
  }
  return alive;
}

/**
 * Ages the tags that stay and packs them at the front of `tags`. The others go to `leavers`, and their words to the
 * front of `words`. Each tag is written to both lists and counted in one, since a branch would often be mispredicted.
 */
export function sortSurvivors(tags: Words, count: u32, words: Words): u32 {
  const stayingWords = 4294967296.0 * survivalAfter;
  const kept = tagKept,
    capture = captureChance,
    stride = paddedBoxes,
    others = leavers,
    steps = ageingStep;
  let alive: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const tag = tags[index];
    const word = words[index];
    const escaping = 1 - capture[classOf(tag) * stride + boxOf(tag)];
    others[index - alive] = tag;
    words[index - alive] = word;
    tags[alive] = tag + steps[classOf(tag)];
    alive += <u32>(<f64>word < escaping * stayingWords * kept[yearsOf(tag)]);
  }
  return alive;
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
  recordFate(tag, year, Fate.Caught);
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
