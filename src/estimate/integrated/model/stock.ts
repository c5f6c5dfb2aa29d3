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

/** The chance that a fish of a cohort still has a tag. */
export function stillTagged({ loss }: Cohort, yearsAtLiberty: number): number {
  return retention({ ...PERFECT_TAGS, ...loss }, yearsAtLiberty);
}

/** The fish in the sea, as the model steps through time. */
export class Stock {
  private readonly pools = new Map<string, Pool>();
  private survival = constant(1);

  constructor(
    public untagged: Vector,
    private clock: number,
  ) {}

  snapshot(): Snapshot {
    const { untagged, survival, clock, pools } = this;
    const tagged = pools.size > 0 ? sumOf([...pools.values()].map(({ numbers }) => numbers)) : undefined;
    return { untagged, tagged, survival, clock };
  }

  survive(survival: Vector, tagLossShare: number): void {
    const [from, to] = [this.clock, this.clock + tagLossShare];
    this.untagged = this.untagged.times(survival);
    this.survival = this.survival.times(survival);
    this.changePools(({ numbers, staying }) =>
      numbers.times(survival.times(staying(from) > 0 ? staying(to) / staying(from) : 0)),
    );
    this.clock = to;
  }

  /** Counts fish apart from the untagged. With a cohort, those that lose their tags as it does leave the stock. */
  setApart(fish: Vector, leaving?: Cohort): void {
    const released = this.clock;
    const staying = (clock: number): number => (leaving ? stillTagged(leaving, clock - released) : 1);
    const key = !leaving
      ? 'staying'
      : leaving.loss.double_tagged
        ? `of ${leaving.year}`
        : `at ${leaving.loss.tag_loss}`;
    const numbers = fish.times(staying(released)).plus(this.pools.get(key)?.numbers ?? 0);
    this.pools.set(key, { numbers, staying });
    this.untagged = this.untagged.minus(fish);
  }

  /** Ages every fish, and begins `year`. */
  age(ages: number, year: number): void {
    this.untagged = this.untagged.shiftOn(ages);
    this.changePools(({ numbers }) => numbers.shiftOn(ages));
    this.survival = constant(1);
    this.clock = year;
  }

  private changePools(change: (pool: Pool) => Vector): void {
    for (const [key, pool] of this.pools) this.pools.set(key, { ...pool, numbers: change(pool) });
  }
}
