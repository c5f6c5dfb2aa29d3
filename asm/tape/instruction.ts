import { Field } from '../../src/inference/tape/format';

/** Bytes in one f64, and in the two that SIMD takes at once. */
export const ONE: usize = 8;
export const PAIR: usize = 16;

/** A view of one instruction in memory. Operands are addresses, and sizes are in bytes. */
@unmanaged
export class Instruction {
  @inline word(field: i32): usize {
    return load<usize>(changetype<usize>(this) + field);
  }
  @inline get operation(): i32 {
    return <i32>this.word(Field.Operation);
  }
  @inline get firstIsActive(): bool {
    return (this.word(Field.Active) & 1) != 0;
  }
  @inline get secondIsActive(): bool {
    return (this.word(Field.Active) & 2) != 0;
  }
  @inline get result(): usize {
    return this.word(Field.Result);
  }
  @inline get resultBytes(): usize {
    return this.word(Field.ResultLength) * ONE;
  }
  @inline get first(): usize {
    return this.word(Field.First);
  }
  @inline get firstBytes(): usize {
    return this.word(Field.FirstLength) * ONE;
  }
  @inline get second(): usize {
    return this.word(Field.Second);
  }
  @inline get secondBytes(): usize {
    return this.word(Field.SecondLength) * ONE;
  }
  @inline get third(): usize {
    return this.word(Field.Third);
  }
  @inline get table(): usize {
    return this.word(Field.Table);
  }
  @inline get setting(): f64 {
    return load<f64>(changetype<usize>(this) + Field.Setting);
  }
}

export function addTo(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

export function addPairTo(address: usize, amounts: v128): void {
  v128.store(address, f64x2.add(v128.load(address), amounts));
}

export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
