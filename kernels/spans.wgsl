// Ways to divide numbered items among invocations and turns.

struct Span { first: u32, end: u32 }

/** How many parts of `size` it takes to hold `count`. */
fn partsOf(count: u32, size: u32) -> u32 {
  return (count + size - 1) / size;
}

/** Part number `part` of `count` items, in parts of `size`. It is empty past their end. */
fn spanOf(part: u32, size: u32, count: u32) -> Span {
  return Span(min(part * size, count), min((part + 1) * size, count));
}

/** A lane's even share of `count` items. */
fn shareOf(lane: u32, count: u32) -> Span {
  return spanOf(lane, partsOf(count, LANES), count);
}

/** This dispatch's part of items that must be taken in order. */
fn thisTurn(items: Span) -> Span {
  let part = spanOf(turn, TURN, items.end - items.first);
  return Span(items.first + part.first, items.first + part.end);
}
