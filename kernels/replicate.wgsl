// What every stage knows of its replicate. src/simulate/webgpu/shader.ts declares the plan, the year, the turn, and
// the functions that read and write each table.

/** The replicate's place in its batch. */
var<private> slot: u32;

fn thisReplicate() -> u32 {
  return plan.firstReplicate + slot;
}

/** Mesa's llvmpipe silently ends each loop at once after an invocation's 65,535th iteration. This loop shows it. */
fn checkLoops() {
  var iterations = 0u;
  while (iterations < plan.checkIterations) { iterations++; }
  if (iterations != plan.checkIterations) { orFaults(Fault_LoopsCutShort); }
}

/** The last stage. The host accepts no tally without this mark. */
fn signTally(lane: u32) {
  if (lane == 0) { setSignature(~thisReplicate()); }
}
