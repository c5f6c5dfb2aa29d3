// Operations that move elements about.
import { Instruction, ONE, PAIR, addPairTo, addTo } from './instruction';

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

export function gatherBack(step: Instruction, toAdjoint: usize): void {
  const target = step.first + toAdjoint,
    source = step.result + toAdjoint,
    end = source + step.resultBytes;
  for (let element = source, entry = step.table; element < end; element += ONE, entry += INDEX) {
    const index = load<i32>(entry);
    if (index >= 0) addTo(target + <usize>index * ONE, load<f64>(element));
  }
}

/** Within blocks as long as the setting, each element moves one place on, and the last also keeps what it had. */
export function shiftOn(step: Instruction): void {
  const blockBytes = <usize>step.setting * ONE,
    last = blockBytes - ONE;
  for (let block: usize = 0; block < step.resultBytes; block += blockBytes) {
    const x = step.first + block,
      result = step.result + block;
    store<f64>(result, 0);
    let at: usize = 0;
    for (; at + ONE < last; at += PAIR) v128.store(result + at, v128.load(x + at), ONE);
    if (at < last) store<f64>(result + at, load<f64>(x + at), ONE);
    addTo(result + last, load<f64>(x + last));
  }
}

export function shiftOnBack(step: Instruction, toAdjoint: usize): void {
  const blockBytes = <usize>step.setting * ONE,
    last = blockBytes - ONE;
  for (let block: usize = 0; block < step.resultBytes; block += blockBytes) {
    const target = step.first + toAdjoint + block,
      source = step.result + toAdjoint + block;
    let at: usize = 0;
    for (; at + ONE < last; at += PAIR) addPairTo(target + at, v128.load(source + at, ONE));
    if (at < last) addTo(target + at, load<f64>(source + at, ONE));
    addTo(target + last, load<f64>(source + last));
  }
}
