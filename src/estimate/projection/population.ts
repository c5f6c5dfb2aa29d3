import type { AnnualCycle, ByClass, Stock } from './stock.js';

/** The harvest rate of a fishery, counted over all steps from 0, when it finds this vulnerable biomass. */
export type Harvest = (fishery: number, vulnerableTonnes: number) => number;

/**
 * Natural mortality and fishing both multiply numbers, so their order does not matter. All natural mortality is put
 * off to the end of the year, and the weights of a step allow for the fish that would have died by then.
 */
interface FoldedStep {
  readonly fisheries: readonly FoldedFishery[];
  readonly spawning?: { readonly before: Float64Array; readonly after: Float64Array };
}

interface FoldedFishery {
  readonly index: number;
  readonly selectivity: Float64Array;
  readonly vulnerableTonnes: Float64Array;
  readonly maxHarvestRate: number;
}

/** A stock that moves through the years: `recruit`, `fish`, `age`, and again. */
export class Population {
  readonly numbers: Float64Array;
  readonly ages: number;
  /** Of the year last fished. */
  ssb = 0;
  catchTonnes = 0;
  /** By fishery. */
  readonly vulnerableTonnes: number[] = [];

  private readonly steps: readonly FoldedStep[];
  private readonly survival: Float64Array;
  private readonly pressure: Float64Array;
  private readonly unfishedSsbPerRecruit: number;
  private b0 = NaN;
  private pendingSsb: number[] = [];

  constructor(readonly cycle: AnnualCycle) {
    ({ steps: this.steps, survival: this.survival } = fold(cycle));
    this.numbers = new Float64Array(this.survival.length);
    this.pressure = new Float64Array(this.survival.length);
    this.ages = this.numbers.length / cycle.recruitShares.length;
    this.setPerRecruit(() => 0);
    this.fish(() => 0);
    this.unfishedSsbPerRecruit = this.ssb;
  }

  start({ b0, numbers, pendingSsb }: Pick<Stock, 'b0' | 'numbers' | 'pendingSsb'>): void {
    this.b0 = b0;
    this.numbers.set(numbers);
    this.pendingSsb = [...pendingSsb];
  }

  /** R = R0·Y·x / (1 − (5h − 1)/(4h)·(1 − x)), where x is SSB / B0, h the steepness and Y the strength. */
  recruit(strength: number): void {
    const { steepness, recruitShares } = this.cycle;
    const status = (this.pendingSsb.shift() ?? NaN) / this.b0;
    const relative = status > 0 ? status / (1 - ((5 * steepness - 1) / (4 * steepness)) * (1 - status)) : 0;
    const recruits = (this.b0 / this.unfishedSsbPerRecruit) * relative * strength;
    for (let sex = 0; sex < recruitShares.length; sex++) this.numbers[sex * this.ages] = recruits * recruitShares[sex];
  }

  /** The year's fishing and natural mortality. */
  fish(harvest: Harvest): void {
    const { numbers, survival } = this;
    this.catchTonnes = 0;
    for (const { fisheries, spawning } of this.steps) {
      if (spawning) this.ssb = total(numbers, spawning.before);
      if (fisheries.length > 0) this.remove(fisheries, harvest);
      if (spawning) this.ssb += total(numbers, spawning.after);
    }
    for (let index = 0; index < numbers.length; index++) numbers[index] *= survival[index];
  }

  age(): void {
    const { numbers, ages } = this;
    this.pendingSsb.push(this.ssb);
    for (let youngest = 0; youngest < numbers.length; youngest += ages) {
      const oldest = youngest + ages - 1;
      numbers[oldest] += numbers[oldest - 1];
      for (let index = oldest - 1; index > youngest; index--) numbers[index] = numbers[index - 1];
      numbers[youngest] = 0;
    }
  }

  /**
   * The state that constant harvest rates lead to, for a B0 of 1 t. Where they leave a share φ of the unfished SSB per
   * recruit, R / R0 = (4hφ − (1 − h)) / ((5h − 1)φ). This overwrites the population.
   */
  equilibrium(rates: readonly number[]): { ssb: number; catchTonnes: number; vulnerable: number[]; numbers: number[] } {
    const harvest: Harvest = (fishery) => rates[fishery] ?? 0;
    const perRecruit = this.setPerRecruit(harvest);
    this.fish(harvest);
    const [share, { steepness }] = [this.ssb / this.unfishedSsbPerRecruit, this.cycle];
    const relative = Math.max(0, (4 * steepness * share - (1 - steepness)) / ((5 * steepness - 1) * share));
    const scaled = (value: number): number => (value * relative) / this.unfishedSsbPerRecruit;
    return {
      ssb: scaled(this.ssb),
      catchTonnes: scaled(this.catchTonnes),
      vulnerable: this.vulnerableTonnes.map(scaled),
      numbers: perRecruit.map(scaled),
    };
  }

  private setPerRecruit(harvest: Harvest): ByClass {
    const { numbers, ages } = this;
    numbers.fill(1);
    this.fish(harvest);
    const survival = [...numbers];
    this.cycle.recruitShares.forEach((share, sex) => {
      const [youngest, oldest] = [sex * ages, (sex + 1) * ages - 1];
      numbers[youngest] = share;
      for (let index = youngest; index < oldest; index++) numbers[index + 1] = numbers[index] * survival[index];
      numbers[oldest] /= 1 - survival[oldest];
    });
    return [...numbers];
  }

  /** N′ = N·(1 − Σ U·S), with all the rates U scaled down together where a class would lose more than is allowed. */
  private remove(fisheries: readonly FoldedFishery[], harvest: Harvest): void {
    const { numbers, pressure } = this;
    let [sought, limit, heaviest] = [0, 1, 0];
    pressure.fill(0);
    for (const { index: fishery, selectivity, vulnerableTonnes, maxHarvestRate } of fisheries) {
      const vulnerable = (this.vulnerableTonnes[fishery] = total(numbers, vulnerableTonnes));
      const rate = vulnerable > 0 ? harvest(fishery, vulnerable) : 0;
      for (let index = 0; index < numbers.length; index++) pressure[index] += rate * selectivity[index];
      sought += rate * vulnerable;
      limit = Math.min(limit, maxHarvestRate);
    }
    for (let index = 0; index < numbers.length; index++) if (pressure[index] > heaviest) heaviest = pressure[index];
    const allowed = heaviest > limit ? limit / heaviest : 1;
    for (let index = 0; index < numbers.length; index++) numbers[index] *= 1 - allowed * pressure[index];
    this.catchTonnes += allowed * sought;
  }
}

/** Apart from the general `dot`, so that the compiler sees one kind of array in the innermost loop. */
function total(numbers: Float64Array, perFish: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < numbers.length; index++) sum += numbers[index] * perFish[index];
  return sum;
}

function fold({ steps, spawning }: AnnualCycle): { steps: FoldedStep[]; survival: Float64Array } {
  let survival: Float64Array = Float64Array.from(spawning.tonnesPerFish, () => 1);
  let counted = 0;
  const folded = steps.map(({ naturalMortality, fisheries }, step): FoldedStep => {
    const after = (share: number): Float64Array =>
      survival.map((alive, index) => alive * Math.exp(-share * naturalMortality[index]));
    const [start, middle, end] = [survival, after(0.5), after(1)];
    const spawners = (alive: Float64Array, weight: number): Float64Array =>
      alive.map((share, index) => weight * share * spawning.tonnesPerFish[index]);
    survival = end;
    return {
      fisheries: fisheries.map(({ selectivity, tonnesPerFish, maxHarvestRate }) => ({
        index: counted++,
        selectivity: Float64Array.from(selectivity),
        vulnerableTonnes: middle.map((alive, index) => alive * selectivity[index] * tonnesPerFish[index]),
        maxHarvestRate,
      })),
      spawning:
        step === spawning.step
          ? { before: spawners(start, 1 - spawning.proportion), after: spawners(end, spawning.proportion) }
          : undefined,
    };
  });
  return { steps: folded, survival };
}
