// What becomes of tagged fish. Each function leaves the survivors at the front of the list, and gives their number.
import { Fate } from '../../src/simulate/fates';
import { Stream } from '../../src/simulate/streams';
import { harvestOf } from './age-fishing';
import {
  ages,
  captureChance,
  catchAtAge,
  catchByBox,
  deathsAfter,
  deathsBefore,
  detection,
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
import { cellOf, classes, ofFishery, recordFate, selectivityOf } from './age-tables';
import { Words } from './arrays';
import { boxes, isExpected, liberty } from './common-plan';
import { draw, uniform } from './draws';
import { ONE_CLASS, ONE_YEAR, boxOf, classOf, yearsOf } from './tag';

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
  return settle(tags, count, true, draw(count, replicate, Stream.ReleaseFate, year), year);
}

/**
 * One number u decides each tag's year. From 0 upward lie: alive and still tagged; alive but untagged; dead of natural
 * causes; and, at the top, caught or killed by tagging.
 */
function settle(tags: Words, count: u32, areNew: bool, words: Words, year: u32): u32 {
  const survival = survivalAfter,
    kept = tagKept,
    capture = captureChance,
    oldest = ages - 1;
  let alive: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const tag = tags[index];
    const u = uniform(words[index]);
    const escaping = 1 - (areNew ? taggingMortality : capture[cellOf(tag)]);
    if (u < escaping * survival * kept[yearsOf(tag)]) {
      const grows = (<u32>(classOf(tag) !== oldest)) & (<u32>(classOf(tag) !== 2 * oldest + 1));
      tags[alive++] = tag + ONE_YEAR + grows * ONE_CLASS;
    } else if (u < escaping * survival) {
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

function chanceOfCapture(tag: u32, year: u32, fishery: u32): f64 {
  return harvestOf(fishery)[boxOf(tag)] * selectivityOf(year, fishery)[classOf(tag)];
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
  if (!isExpected && place <= chanceOfCapture(tag, year, fishery) * detection[fishery]) addRecaptures(tag, year, 1);
}

function expectRecapture(tag: u32, year: u32): void {
  for (let fishery: u32 = 0; fishery < fisheries; fishery++) {
    addRecaptures(tag, year, chanceOfCapture(tag, year, fishery) * detection[fishery]);
  }
}
