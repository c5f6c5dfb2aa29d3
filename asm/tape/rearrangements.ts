// Operations that move elements about.
import { Instruction, ONE, addTo } from './instruction';

const INDEX: usize = 4;

/** The table holds the index of each element of the result, or −1 for a zero. */
export function gather(step: Instruction): void {
  const x = step.first,
    end = step.result + step.resultBytes;
  for (let element = step.result, entry = step.table; element < end; element += ONE, entry += INDEX) {
    const index = load<i32>(entry);
    store<f64>(element, index < 0 ? 0 : load<f64>(x + <usize>index * ONE));
  }
}

/** Adds each element to the place that the table gives it, or to none for −1. A run of one index is added up first. */
export function scatter(step: Instruction): void {
  const result = step.result,
    end = step.first + step.firstBytes;
  memory.fill(result, 0, step.resultBytes);
  for (let element = step.first, entry = step.table; element < end;) {
    const index = load<i32>(entry);
    let total = load<f64>(element);
    for (element += ONE, entry += INDEX; element < end && load<i32>(entry) == index; element += ONE, entry += INDEX) {
      total += load<f64>(element);
    }
    if (index >= 0) addTo(result + <usize>index * ONE, total);
  }
}

/** Zeros, but for the third operand in the first place where the first operand equals the second. */
export function atLargest(step: Instruction): void {
  const amount = load<f64>(step.third),
    last = step.resultBytes - ONE;
  memory.fill(step.result, 0, step.resultBytes);
  if (amount == 0) return;
  let at: usize = 0;
  while (at < last && load<f64>(step.first + at) != load<f64>(step.second)) at += ONE;
  store<f64>(step.result + at, amount);
}
