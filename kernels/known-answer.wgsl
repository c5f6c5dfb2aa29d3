/** Stage, one workgroup: uses each kind of arithmetic and sharing that the models need. */
fn answer(lane: u32) {
  let words = drawBlock(thisReplicate(), lane, 0, lane);
  for (var word = 0u; word < BLOCK; word++) { setBlocks(lane, word, words[word]); }
  setRunningTotals(lane, scanLanes(lane, lane).before);
  addAtomicTotal(lane);
  let total = sumOfLanes(lane, f32(lane) / 8);
  if (lane == 0) { setRealTotal(total); }
}
