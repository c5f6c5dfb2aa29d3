// Harvest rates, and the catch.

const OUT_OF_REACH = 1e6f;

/** Stage, one workgroup. Each lane looks after every LANESth box. */
fn setHarvestRates(lane: u32) {
  var missed = 0.0f;
  for (var fishery = 0u; fishery < plan.fisheries; fishery++) {
    for (var box = lane; box < plan.boxes; box += LANES) { setHarvest(fishery, box, effort(year, fishery, box)); }
    if (followsFish(fishery) > 0) { followFish(lane, fishery); }
    if (isCatchByBox(fishery) != 0) { missed += ratesFromCatch(lane, fishery); } else { missed += ratesFromEffort(lane, fishery); }
  }
  var capped = 0.0f;
  for (var box = lane; box < plan.boxes; box += LANES) { capped += capHarvest(box); }
  missed += sumOfLanes(lane, capped);
  if (lane == 0) { setShortfall(year, missed); }
}

fn scaleHarvest(lane: u32, fishery: u32, factor: f32) {
  for (var box = lane; box < plan.boxes; box += LANES) { setHarvest(fishery, box, factor * harvest(fishery, box)); }
}

/** Density where there is effort, and otherwise 0. */
fn fishedDensity(fishery: u32, box: u32) -> f32 {
  return select(0, vulnerableByBox(year, fishery, box) / area(box), harvest(fishery, box) > 0);
}

/** Weights each box's effort by its density to a power, keeping the total. Densities are relative, or it would overflow. */
fn followFish(lane: u32, fishery: u32) {
  var densest = 0.0f;
  for (var box = lane; box < plan.boxes; box += LANES) { densest = max(densest, fishedDensity(fishery, box)); }
  densest = largestOfLanes(lane, densest);

  var hooks = 0.0f;
  var weighted = 0.0f;
  for (var box = lane; box < plan.boxes; box += LANES) {
    let density = fishedDensity(fishery, box);
    var appeal = 0.0f;
    if (density > 0 && densest > NEGLIGIBLE) { appeal = pow(density / densest, followsFish(fishery)); }
    hooks += harvest(fishery, box);
    setHarvest(fishery, box, harvest(fishery, box) * appeal);
    weighted += harvest(fishery, box);
  }
  hooks = sumOfLanes(lane, hooks);
  weighted = sumOfLanes(lane, weighted);
  if (weighted > 0) { scaleHarvest(lane, fishery, hooks / weighted); }
}

/** The harvest rate of fully selected fish is in proportion to effort over area. Gives the catch that has no fish. */
fn ratesFromEffort(lane: u32, fishery: u32) -> f32 {
  var unscaled = 0.0f;
  for (var box = lane; box < plan.boxes; box += LANES) {
    setHarvest(fishery, box, localCatchability(year, fishery, box) * plan.catchability * harvest(fishery, box) / area(box));
    unscaled += harvest(fishery, box) * vulnerableByBox(year, fishery, box);
  }
  unscaled = sumOfLanes(lane, unscaled);
  let sought = catchTarget(year, fishery);
  if (sought < 0) { return 0; }
  // A stock that has all but gone is still fished up to the cap, without a rate that overflows.
  let divisor = max(unscaled, NEGLIGIBLE * max(sought, 1));
  if (unscaled > 0) { scaleHarvest(lane, fishery, sought / divisor); }
  return select(0, sought * (1 - unscaled / divisor), unscaled < divisor);
}

/** Gives the catch that has no fish. The cap comes later; this limit only keeps the rate finite in an all but empty box. */
fn ratesFromCatch(lane: u32, fishery: u32) -> f32 {
  var missed = 0.0f;
  for (var box = lane; box < plan.boxes; box += LANES) {
    let tonnes = harvest(fishery, box);
    let vulnerable = vulnerableByBox(year, fishery, box);
    let within = min(tonnes, OUT_OF_REACH * vulnerable);
    setHarvest(fishery, box, select(0, within / max(vulnerable, NEGLIGIBLE), vulnerable > 0));
    missed += tonnes - within;
  }
  return sumOfLanes(lane, missed);
}

/** Gives the tonnes forgone. */
fn capHarvest(box: u32) -> f32 {
  var combined = 0.0f;
  for (var fishery = 0u; fishery < plan.fisheries; fishery++) { combined += harvest(fishery, box); }
  var forgone = 0.0f;
  for (var fishery = 0u; combined > plan.mostHarvest && fishery < plan.fisheries; fishery++) {
    let sought = harvest(fishery, box);
    let allowed = sought * plan.mostHarvest / combined;
    setHarvest(fishery, box, allowed);
    forgone += (sought - allowed) * vulnerableByBox(year, fishery, box);
  }
  for (var fishery = 0u; fishery < plan.fisheries; fishery++) { setHarvestByBox(year, fishery, box, harvest(fishery, box)); }
  return forgone;
}

fn chanceOfCapture(fishery: u32, fishClass: u32, box: u32) -> f32 {
  return harvest(fishery, box) * selectivity(year, fishery, fishClass);
}

/** By any fishery. */
fn captureChance(fishClass: u32, box: u32) -> f32 {
  var chance = 0.0f;
  for (var fishery = 0u; fishery < plan.fisheries; fishery++) { chance += chanceOfCapture(fishery, fishClass, box); }
  return chance;
}

/** Stage, by box and by fishery and class: takes the untagged catch, and adds it up with the tagged. */
fn landCatch(index: u32) {
  if (index < plan.boxes) {
    landBox(index);
    accumulateClasses(index);
  }
  if (index < plan.fisheries * plan.classes) { landClass(index / plan.classes, index % plan.classes); }
  if (index < plan.classes) { recordRecaptures(index); }
}

fn landBox(box: u32) {
  var tonnes = 0.0f;
  var fish = 0.0f;
  var couldBeTagged = 0.0f;
  for (var fishClass = 0u; fishClass < plan.classes; fishClass++) {
    let caught = captureChance(fishClass, box) * arrived(fishClass, box);
    setLanded(fishClass, box, caught);
    setUntagged(fishClass, box, arrived(fishClass, box) - caught);
    let withTagged = caught + f32(tagsCaughtInBox(fishClass, box));
    tonnes += weight(fishClass) * withTagged;
    fish += withTagged;
    couldBeTagged += tagPreference(fishClass) * caught;
    setTagsCaughtInBox(fishClass, box, 0);
    setTagged(fishClass, box, 0);
  }
  setCatchByBox(year, box, tonnes);
  setFishCaughtByBox(year, box, fish);
  setTaggable(box, couldBeTagged);
}

fn landClass(fishery: u32, fishClass: u32) {
  var fullySelected = 0.0f;
  for (var box = 0u; box < plan.boxes; box++) { fullySelected += harvest(fishery, box) * arrived(fishClass, box); }
  let tags = f32(tagsCaughtByFishery(fishery, fishClass));
  setTagsCaughtByFishery(fishery, fishClass, 0);
  setCatchAtAge(year, fishery, fishClass, selectivity(year, fishery, fishClass) * fullySelected + tags);
}
