/** Where a tag goes, by one row of the alias tables for a year's movement or for mixing at release. */
fn destination(row: u32, word: u32, isMixing: bool) -> u32 {
  let column = below(word, plan.boxes);
  let remainder = word * plan.boxes;
  if (isMixing) { return select(mixAlias(row, column, 1), column, remainder < mixAlias(row, column, 0)); }
  return select(moveAlias(row, column, 1), column, remainder < moveAlias(row, column, 0));
}
