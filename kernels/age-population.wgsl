// The age-structured model's untagged fish: ageing, recruitment and the census. asm/simulate/age-model.ts is its twin.
// Single precision has no atomic addition, and would not repeat if it had. So tags are counted in whole numbers, and
// one invocation makes each sum of real numbers in a fixed order.

/** Amounts below this count as nothing where they would divide, since the quotient might overflow. */
const NEGLIGIBLE = 1e-25f;

/** Stage, by box: ends the last year, and brings in this year's recruits. */
fn startYear(box: u32) {
  if (box >= plan.boxes) { return; }
  let recruits = recruitment() * recruitShare(box) / f32(plan.sexes);
  for (var youngest = 0u; youngest < plan.classes; youngest += plan.ages) {
    if (year == 0) {
      for (var fishClass = youngest; fishClass < youngest + plan.ages; fishClass++) {
        setUntagged(fishClass, box, initialFish(fishClass, box));
      }
    } else {
      growOlder(youngest, box);
    }
    setUntagged(youngest, box, recruits);
  }
}

/** Beverton–Holt: R0·Y·x / (1 − (5s − 1)/(4s)·(1 − x)), with x last year's SSB over B0. */
fn recruitment() -> f32 {
  var x = 1.0f;
  if (year > 0) {
    var spawners = 0.0f;
    for (var fishClass = 0u; fishClass < plan.classes; fishClass++) {
      spawners += numbers(year - 1, fishClass) * spawningWeight(fishClass);
    }
    x = spawners / plan.b0;
  }
  if (x < NEGLIGIBLE) { return 0; }
  // The same denominator, without the subtraction that loses a small x.
  return plan.r0 * strengths(year) * x / (plan.densityFreeShare + (1 - plan.densityFreeShare) * x);
}

fn growOlder(youngest: u32, box: u32) {
  let oldest = youngest + plan.ages - 1;
  var plusGroup = takeSurvivors(oldest, box);
  for (var fishClass = oldest; fishClass > youngest; fishClass--) {
    setUntagged(fishClass, box, plusGroup + takeSurvivors(fishClass - 1, box));
    plusGroup = 0;
  }
}

/** Untagged fish at the end of the year, with those that have ceased to count as tagged. */
fn takeSurvivors(fishClass: u32, box: u32) -> f32 {
  let rejoined = rejoining(fishClass, box);
  setRejoining(fishClass, box, 0);
  return untagged(fishClass, box) * plan.survivalAfter + f32(rejoined);
}

fn allFish(fishClass: u32, box: u32) -> f32 {
  return arrived(fishClass, box) + f32(tagged(fishClass, box));
}

/** Stage, by class and by box. */
fn takeCensus(index: u32) {
  if (index < plan.classes) { countClass(index); }
  if (index < plan.boxes) { countVulnerable(index); }
}

fn countClass(fishClass: u32) {
  var fish = 0.0f;
  for (var box = 0u; box < plan.boxes; box++) { fish += allFish(fishClass, box); }
  setNumbers(year, fishClass, fish);
}

fn countVulnerable(box: u32) {
  for (var fishery = 0u; fishery < plan.fisheries; fishery++) {
    var tonnes = 0.0f;
    for (var fishClass = 0u; fishClass < plan.classes; fishClass++) {
      tonnes += selectivity(year, fishery, fishClass) * weight(fishClass) * allFish(fishClass, box);
    }
    setVulnerableByBox(year, fishery, box, tonnes);
  }
}
