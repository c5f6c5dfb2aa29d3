// The age-structured operating model's year. Untagged fish are real numbers by class and box; tagged fish are a list.
import { Fate } from '../../src/simulate/fates';
import { surviveFishing, surviveTagging, surviveToFishing } from './age-fates';
import { fish } from './age-fishing';
import { mixTags, moveFish } from './age-movement';
import {
  ages,
  allFish,
  b0,
  classShift,
  deathsAfter,
  deathsBefore,
  initialFish,
  numbers,
  paddedBoxes,
  r0,
  recruitShare,
  rejoining,
  sexes,
  spawningWeight,
  steepness,
  strengths,
  survivalAfter,
  survivalBefore,
  tagList,
  untagged,
} from './age-plan';
import { allotTags, releaseTags } from './age-releases';
import { cells, classes, ofClass, recordFate } from './age-tables';
import { Reals, Words } from './arrays';
import { boxes, hasMixing, tagCapacity, years } from './common-plan';
import { boxOf, classOf } from './tag';
import { addScaled, dot, setScaled, total } from './vectors';

/** With the untagged fish, the list of tags and the tally, this is all that one year hands on to the next. */
export let tagsInWater: u32 = 0;

/**
 * Fills one year of the tally, which must start as zeros. Year 0 begins from the unfished state. Gives false, with the
 * year unfinished, if `tagCapacity` is too small.
 */
export function simulateYear(replicate: u32, year: u32): bool {
  for (let fishClass: u32 = 0; year === 0 && fishClass < classes(); fishClass++) {
    ofClass(untagged, fishClass).copy(initialFish.row(fishClass, boxes), boxes);
  }
  let tagCount = year === 0 ? 0 : tagsInWater;
  recruit(year === 0 ? b0 : dot(numbers.row(year - 1, classes()), spawningWeight, classes()), strengths[year]);
  moveFish(tagCount, replicate, year);
  if (survivalBefore < 1) {
    killUntagged(survivalBefore, deathsBefore.row(year, classes()));
    tagCount = surviveToFishing(tagCount, replicate, year);
  }
  takeCensus(tagCount, year);

  fish(year);
  rejoining.clear(cells());
  tagCount = surviveFishing(tagCount, replicate, year);

  const allotted = allotTags(replicate, year);
  if (<f64>tagCount + allotted > <f64>tagCapacity) return false;
  const newTags = tagList.from(tagCount);
  const released = releaseTags(newTags, <u32>allotted, replicate, year);
  if (hasMixing) mixTags(newTags, released, replicate, year);
  tagsInWater = tagCount + surviveTagging(newTags, released, replicate, year);

  killUntagged(survivalAfter, deathsAfter.row(year, classes()));
  addScaled(untagged, 1, rejoining, cells());
  growOlder();
  if (year + 1 === years)
    for (let index: u32 = 0; index < tagsInWater; index++) recordFate(tagList[index], years, Fate.StillAtLiberty);
  return true;
}

/** Beverton–Holt: R0·Y·x / (1 − (5s − 1)/(4s)·(1 − x)), with x last year's SSB over B0. */
function recruit(spawners: f64, strength: f64): void {
  const x = spawners / b0;
  const recruits = x > 0 ? (r0 * strength * x) / (1 - ((5 * steepness - 1) / (4 * steepness)) * (1 - x)) : 0;
  for (let sex: u32 = 0; sex < sexes; sex++)
    setScaled(ofClass(untagged, sex * ages), recruits / <f64>sexes, recruitShare, boxes);
}

function killUntagged(survival: f64, deaths: Reals): void {
  for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
    deaths.add(fishClass, (1 - survival) * total(ofClass(untagged, fishClass), boxes));
  }
  setScaled(untagged, survival, untagged, cells());
}

/** Counts tagged and untagged fish together. */
function takeCensus(tagCount: u32, year: u32): void {
  allFish.copy(untagged, cells());
  addTags(allFish, tagList, tagCount);
  const byClass = numbers.row(year, classes());
  for (let fishClass: u32 = 0; fishClass < classes(); fishClass++)
    byClass[fishClass] = total(ofClass(allFish, fishClass), boxes);
}

export function addTags(table: Reals, tags: Words, count: u32): void {
  const shift = classShift,
    boxBits = boxOf(~0),
    classBits = classOf(~0),
    stride = paddedBoxes;
  for (let index: u32 = 0; index < count; index++) {
    const tag = tags[index];
    table.add(((tag >> shift) & classBits) * stride + (tag & boxBits), 1);
  }
}

/** Leaves age 1 as it was, for the next recruits to replace. */
function growOlder(): void {
  for (let sex: u32 = 0; sex < sexes; sex++) {
    const youngest = sex * ages;
    const oldest = youngest + ages - 1;
    addScaled(ofClass(untagged, oldest), 1, ofClass(untagged, oldest - 1), boxes);
    ofClass(untagged, youngest + 1).copy(ofClass(untagged, youngest), (ages - 2) * paddedBoxes);
  }
}
