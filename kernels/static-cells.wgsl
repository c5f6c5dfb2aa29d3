// The static model's tags are counts by cell: a box, a cohort and, where they are kept apart, a box of release.
// Numbering them in the order of their cells gives each its own byte or word of a stream,
// so that any invocation can take any run of them.

struct Cell { index: u32, box: u32, cohort: u32, origin: u32, end: u32 }

/** The cell that `seek` last found. */
var<private> cell: Cell;

/** The first of a cohort's cells in a box. */
fn cellOf(box: u32, cohort: u32) -> u32 {
  return (box * plan.liberty + cohort) * plan.origins;
}

fn cellAt(index: u32) -> Cell {
  return Cell(index, index / plan.origins / plan.liberty, index / plan.origins % plan.liberty, index % plan.origins, 0);
}

fn numberedTags() -> u32 {
  return firstTag(plan.cells);
}

/** Finds the cell of a numbered tag. An invocation must ask in rising order. */
fn seek(tag: u32) {
  if (tag < cell.end) { return; }
  var low = cell.index;
  var high = plan.cells;
  while (high - low > 1) {
    let middle = (low + high) / 2;
    if (firstTag(middle) <= tag) { low = middle; } else { high = middle; }
  }
  cell = cellAt(low);
  cell.end = firstTag(high);
}

/** How many of a cell's tags the turn names. */
fn tagsToNumber(index: u32) -> u32 {
  switch (turn) {
    case Numbering_Exposed: { return select(0, tagCounts(index), catchFish(year, cellAt(index).box) > 0); }
    case Numbering_Released: { return select(0, tagCounts(index), cellAt(index).cohort == 0); }
    case Numbering_Undecided: { return undecided(index); }
    default: { return tagCounts(index); }
  }
}

/** Stage, one workgroup: numbers those tags, and gives their total. Any about to move are lifted out of their cells. */
fn numberTags(lane: u32) -> u32 {
  let cells = shareOf(lane, plan.cells);
  var count = 0u;
  for (var index = cells.first; index < cells.end; index++) { count += tagsToNumber(index); }
  let scan = scanLanes(lane, count);
  var next = scan.before;
  for (var index = cells.first; index < cells.end; index++) {
    setFirstTag(index, next);
    let tags = tagsToNumber(index);
    next += tags;
    if (turn == Numbering_Undecided) { setUndecided(index, 0); }
    if (turn == Numbering_Moving || turn == Numbering_Released) { subtractTagCounts(index, tags); }
  }
  if (lane == 0) { setFirstTag(plan.cells, scan.total); }
  return scan.total;
}
