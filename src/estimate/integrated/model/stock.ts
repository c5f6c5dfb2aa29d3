import { type Vector, constant, sumOf } from '../../../inference/tape/vector.js';
import { PERFECT_TAGS, retention } from '../../../tags/rates.js';
import type { Cohort } from '../description.js';
import type { Snapshot } from './samples.js';

/** Tagged fish that lose their tags alike from now on. */
interface Pool {
  readonly numbers: Vector;
  /** The share that has yet to leave the stock, by the clock, up to a constant factor. */
  readonly staying: (clock: number) => number;
}

/** The chance that a fish of a cohort still has a tag. Both times are by the clock of `Snapshot`. */
export function stillTagged({ loss, lossFrom }: Cohort, released: number, clock: number): number {
  const after = (years: number): number => retention({ ...PERFECT_TAGS, ...loss }, Math.max(0, years));
  if (lossFrom === undefined) return after(clock - released);
  const at = (time: number): number => {
    if (!loss.double_tagged) return after(time - lossFrom);
    const [whole, part] = [Math.floor(time) - lossFrom, time % 1];
    return after(whole - 1) ** (1 - part) * after(whole) ** part;
  };
  return at(released) > 0 ? at(clock) / at(released) : 0;
}

/** The fish in the sea, as the model steps through time. */
export class Stock {
  birthdays = 0;
  private readonly pools = new Map<string, Pool>();
  private survival = constant(1);

  constructor(
    public untagged: Vector,
    public clock: number,
  ) {}

  snapshot(): Snapshot {
    const { untagged, survival, clock, pools } = this;
    const tagged = pools.size > 0 ? sumOf([...pools.values()].map(({ numbers }) => numbers)) : undefined;
    return { untagged, tagged, survival, clock };
  }

  /** The tagged fish that would be left by this share of the year's tag loss alone. */
  taggedAfter(tagLossShare: number): Vector | undefined {
    const left = [...this.pools.values()].map((pool) => pool.numbers.times(this.stayingIn(pool, tagLossShare)));
    return left.length > 0 ? sumOf(left) : undefined;
  }

  survive(survival: Vector, tagLossShare: number): void {
    this.untagged = this.untagged.times(survival);
    this.survival = this.survival.times(survival);
    this.changePools((pool) => pool.numbers.times(survival.times(this.stayingIn(pool, tagLossShare))));
    this.clock += tagLossShare;
  }

  /** Counts fish apart from the untagged. With a cohort, those that lose their tags as it does leave the stock. */
  setApart(fish: Vector, leaving?: Cohort): void {
    const released = this.clock;
    const staying = (clock: number): number => (leaving ? stillTagged(leaving, released, clock) : 1);
    const key = !leaving
      ? 'staying'
      : leaving.loss.double_tagged || (leaving.lossFrom ?? 0) > released
        ? `of ${leaving.year}`
        : `at ${leaving.loss.tag_loss}`;
    const numbers = fish.times(staying(released)).plus(this.pools.get(key)?.numbers ?? 0);
    this.pools.set(key, { numbers, staying });
    this.untagged = this.untagged.minus(fish);
  }

  age(ages: number): void {
    this.untagged = this.untagged.shiftOn(ages);
    this.changePools(({ numbers }) => numbers.shiftOn(ages));
    this.survival = constant(1);
    this.birthdays++;
  }

  private stayingIn({ staying }: Pool, tagLossShare: number): number {
    return staying(this.clock) > 0 ? staying(this.clock + tagLossShare) / staying(this.clock) : 0;
  }

  private changePools(change: (pool: Pool) => Vector): void {
    for (const [key, pool] of this.pools) this.pools.set(key, { ...pool, numbers: change(pool) });
  }
}
