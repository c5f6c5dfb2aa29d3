// Views of memory that the host lays out. They carry no length and check no bounds.

@unmanaged
export class Bytes {
  @inline @operator('[]') get(index: u32): u32 {
    return <u32>load<u8>(changetype<usize>(this) + index);
  }
  @inline sixteen(): v128 {
    return v128.load(changetype<usize>(this));
  }
  @inline from(index: u32): Bytes {
    return changetype<Bytes>(changetype<usize>(this) + index);
  }
  /** Sets at least `length` bytes, and up to 32 more. */
  @inline fillRoughly(value: u32, length: u32): void {
    changetype<Words>(this).fillRoughly(value * 0x01010101, (length + 3) >> 2);
  }
}

@unmanaged
export class Words {
  @inline @operator('[]') get(index: u32): u32 {
    return load<u32>(changetype<usize>(this) + (index << 2));
  }
  @inline @operator('[]=') set(index: u32, value: u32): void {
    store<u32>(changetype<usize>(this) + (index << 2), value);
  }
  @inline add(index: u32, amount: u32): void {
    this[index] = this[index] + amount;
  }
  @inline four(index: u32): v128 {
    return v128.load(changetype<usize>(this) + (index << 2));
  }
  @inline setFour(index: u32, value: v128): void {
    v128.store(changetype<usize>(this) + (index << 2), value);
  }
  /** The view that starts `index` words in. */
  @inline from(index: u32): Words {
    return changetype<Words>(changetype<usize>(this) + (index << 2));
  }
  @inline row(row: u32, length: u32): Words {
    return this.from(row * length);
  }
  /** Sets at least `length` words, and up to 8 more. */
  @inline fillRoughly(value: u32, length: u32): void {
    let index: u32 = 0;
    do {
      v128.store(changetype<usize>(this.from(index)), i32x4.splat(value), 0);
      v128.store(changetype<usize>(this.from(index)), i32x4.splat(value), 16);
      index += 8;
    } while (index < length);
  }
  @inline clear(length: u32): void {
    memory.fill(changetype<usize>(this), 0, length << 2);
  }
  @inline copy(source: Words, length: u32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), length << 2);
  }
}

@unmanaged
export class Reals {
  @inline @operator('[]') get(index: u32): f64 {
    return load<f64>(changetype<usize>(this) + (index << 3));
  }
  @inline @operator('[]=') set(index: u32, value: f64): void {
    store<f64>(changetype<usize>(this) + (index << 3), value);
  }
  @inline add(index: u32, amount: f64): void {
    this[index] = this[index] + amount;
  }
  /** The two numbers that start at `index`. */
  @inline pair(index: u32): v128 {
    return v128.load(changetype<usize>(this) + (index << 3));
  }
  @inline setPair(index: u32, value: v128): void {
    v128.store(changetype<usize>(this) + (index << 3), value);
  }
  @inline from(index: u32): Reals {
    return changetype<Reals>(changetype<usize>(this) + (index << 3));
  }
  @inline row(row: u32, length: u32): Reals {
    return this.from(row * length);
  }
  @inline clear(length: u32): void {
    memory.fill(changetype<usize>(this), 0, length << 3);
  }
  @inline copy(source: Reals, length: u32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), length << 3);
  }
}

/** Stand-ins until the host sets an address. */
export const NO_WORDS = changetype<Words>(0);
export const NO_REALS = changetype<Reals>(0);
