import { Field } from '../../src/inference/tape/format';

/** Bytes in one f64, and in the two that SIMD takes at once. */
export const ONE: usize = 8;
export const PAIR: usize = 16;

/**
 * A view of one instruction in memory. Operands are addresses, and sizes are in bytes. The result never overlaps an
 * operand, so a loop may end by going over some of its elements again.
 */
@unmanaged
export class Instruction {
  @inline word(field: i32): usize {
    return load<usize>(changetype<usize>(this) + field);
  }
  @inline get operation(): i32 {
    return <i32>this.word(Field.Operation);
  }
  @inline get firstIsSingle(): bool {
    return (this.word(Field.Singles) & 1) != 0;
  }
  @inline get secondIsSingle(): bool {
    return (this.word(Field.Singles) & 2) != 0;
  }
  @inline get thirdIsSingle(): bool {
    return (this.word(Field.Singles) & 4) != 0;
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
  @inline get third(): usize {
    return this.word(Field.Third);
  }
  @inline get table(): usize {
    return this.word(Field.Table);
  }
  @inline get blockBytes(): usize {
    return this.word(Field.BlockLength) * ONE;
  }
  @inline get setting(): f64 {
    return load<f64>(changetype<usize>(this) + Field.Setting);
  }
  @inline get secondSetting(): f64 {
    return load<f64>(changetype<usize>(this) + Field.SecondSetting);
  }
}

export function addTo(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}
