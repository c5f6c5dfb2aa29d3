// Harvest rates, and the catch of untagged fish.
import {
  allFish,
  area,
  captureChance,
  catchAtAge,
  catchByBox,
  catchTarget,
  catchability,
  effort,
  fishCaughtByBox,
  fisheries,
  followsFish,
  harvestByBox,
  isCatchByBox,
  landed,
  localCatchability,
  mostHarvest,
  shortfall,
  untagged,
  vulnerableByBox,
  weight,
} from './age-plan';
import { cells, classes, ofClass, ofFishery, selectivityOf } from './age-tables';
import { Reals } from './arrays';
import { boxes } from './common-plan';
import { addScaled, dot, multiply, setScaled, total } from './vectors';

const OUT_OF_REACH: f64 = 1e6;

export function harvestOf(year: u32, fishery: u32): Reals {
  return ofFishery(harvestByBox, year, fishery, boxes);
}

export function fish(year: u32): void {
  for (let fishery: u32 = 0; fishery < fisheries; fishery++) {
    countVulnerable(year, fishery);
    if (isCatchByBox[fishery]) setHarvestFromCatch(year, fishery);
    else setHarvest(year, fishery);
  }
  capHarvest(year);
  catchUntagged(year);
}

function countVulnerable(year: u32, fishery: u32): void {
  const vulnerable = ofFishery(vulnerableByBox, year, fishery, boxes);
  const selected = selectivityOf(year, fishery);
  for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
    addScaled(vulnerable, selected[fishClass] * weight[fishClass], ofClass(allFish, fishClass), boxes);
  }
}

/** The harvest rate of fully selected fish is in proportion to effort over area. */
function setHarvest(year: u32, fishery: u32): void {
  const rates = harvestOf(year, fishery);
  const vulnerable = ofFishery(vulnerableByBox, year, fishery, boxes);
  rates.copy(ofFishery(effort, year, fishery, boxes), boxes);
  if (followsFish[fishery] > 0) followFish(rates, vulnerable, followsFish[fishery]);
  const local = ofFishery(localCatchability, year, fishery, boxes);
  for (let box: u32 = 0; box < boxes; box++) rates[box] = (local[box] * catchability * rates[box]) / area[box];

  const target = ofFishery(catchTarget, year, fishery, 1)[0];
  if (target < 0) return;
  const unscaled = dot(rates, vulnerable, boxes);
  if (unscaled > 0) setScaled(rates, target / unscaled, rates, boxes);
  else shortfall.add(year, target);
}

function setHarvestFromCatch(year: u32, fishery: u32): void {
  const tonnes = ofFishery(effort, year, fishery, boxes);
  const vulnerable = ofFishery(vulnerableByBox, year, fishery, boxes);
  for (let box: u32 = 0; box < boxes; box++) {
    // The cap comes later. This limit only keeps the rate finite in a box that is all but empty.
    const rate = tonnes[box] > 0 ? min(tonnes[box] / vulnerable[box], OUT_OF_REACH) : 0;
    harvestOf(year, fishery)[box] = vulnerable[box] > 0 ? rate : 0;
    if (rate === OUT_OF_REACH) shortfall.add(year, tonnes[box] - rate * vulnerable[box]);
  }
}

/** Weights each box's effort by its density to a power, keeping the total. */
function followFish(hooks: Reals, vulnerable: Reals, power: f64): void {
  const allHooks = total(hooks, boxes);
  for (let box: u32 = 0; box < boxes; box++) hooks[box] = hooks[box] * Math.pow(vulnerable[box] / area[box], power);
  const weighted = total(hooks, boxes);
  if (weighted > 0) setScaled(hooks, allHooks / weighted, hooks, boxes);
}

function capHarvest(year: u32): void {
  for (let box: u32 = 0; box < boxes; box++) {
    let combined = 0.0;
    for (let fishery: u32 = 0; fishery < fisheries; fishery++) combined += harvestOf(year, fishery)[box];
    if (combined <= mostHarvest) continue;
    for (let fishery: u32 = 0; fishery < fisheries; fishery++) {
      const sought = harvestOf(year, fishery)[box];
      const allowed = (sought * mostHarvest) / combined;
      harvestOf(year, fishery)[box] = allowed;
      shortfall.add(year, (sought - allowed) * ofFishery(vulnerableByBox, year, fishery, boxes)[box]);
    }
  }
}

function catchUntagged(year: u32): void {
  captureChance.clear(cells());
  for (let fishery: u32 = 0; fishery < fisheries; fishery++) {
    const selected = selectivityOf(year, fishery);
    const caught = ofFishery(catchAtAge, year, fishery, classes());
    for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
      addScaled(ofClass(captureChance, fishClass), selected[fishClass], harvestOf(year, fishery), boxes);
      caught[fishClass] = selected[fishClass] * dot(harvestOf(year, fishery), ofClass(untagged, fishClass), boxes);
    }
  }
  landed.copy(captureChance, cells());
  multiply(landed, untagged, cells());
  addScaled(untagged, -1, landed, cells());
  for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
    addScaled(catchByBox.row(year, boxes), weight[fishClass], ofClass(landed, fishClass), boxes);
    addScaled(fishCaughtByBox.row(year, boxes), 1, ofClass(landed, fishClass), boxes);
  }
}
