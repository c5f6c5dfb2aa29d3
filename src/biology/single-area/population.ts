import { type FoldedFishery, type FoldedStep, fold } from './folded-year.js';
import type { AnnualCycle, ByClass, Stock } from './stock.js';

/** The harvest rate of a fishery, counted over all steps from 0, when it finds this vulnerable biomass. */
export type Harvest = (fishery: number, vulnerableTonnes: number) => number;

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
  private readonly rates: number[] = [];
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

  fish(harvest: Harvest): void {
    const { numbers } = this;
    this.catchTonnes = this.ssb = 0;
    for (const { fisheries, spawningBefore, spawningAfter } of this.steps) {
      if (spawningBefore) this.ssb += total(numbers, spawningBefore);
      if (fisheries.length > 0) this.remove(fisheries, harvest);
      if (spawningAfter) this.ssb += total(numbers, spawningAfter);
    }
  }

  /** The year's natural mortality, and then a birthday. */
  age(): void {
    const { numbers, survival, ages } = this;
    this.pendingSsb.push(this.ssb);
    for (let youngest = 0; youngest < numbers.length; youngest += ages) {
      const oldest = youngest + ages - 1;
      const staying = numbers[oldest] * survival[oldest];
      for (let index = oldest; index > youngest; index--) numbers[index] = numbers[index - 1] * survival[index - 1];
      numbers[oldest] += staying;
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
    const survival = numbers.map((uncaught, index) => uncaught * this.survival[index]);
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
    const { numbers, rates } = this;
    let sought = 0;
    let limit = 1;
    for (const { index, vulnerableTonnes, maxHarvestRate } of fisheries) {
      const vulnerable = (this.vulnerableTonnes[index] = total(numbers, vulnerableTonnes));
      rates[index] = vulnerable > 0 ? harvest(index, vulnerable) : 0;
      sought += rates[index] * vulnerable;
      limit = Math.min(limit, maxHarvestRate);
    }
    const rate = fisheries.length === 1 ? rates[fisheries[0].index] : 1;
    const { selectivity, peakSelectivity } = fisheries.length === 1 ? fisheries[0] : this.combine(fisheries);
    const allowed = Math.min(1, limit / (rate * peakSelectivity));
    for (let index = 0; index < numbers.length; index++) numbers[index] *= 1 - allowed * rate * selectivity[index];
    this.catchTonnes += allowed * sought;
  }

  /** Σ U·S, as the selectivity of one fishery with a rate of 1. */
  private combine(fisheries: readonly FoldedFishery[]): Pick<FoldedFishery, 'selectivity' | 'peakSelectivity'> {
    const pressure = this.pressure.fill(0);
    for (const { index: fishery, selectivity } of fisheries) {
      const rate = this.rates[fishery];
      for (let index = 0; index < pressure.length; index++) pressure[index] += rate * selectivity[index];
    }
    let peakSelectivity = 0;
    for (let index = 0; index < pressure.length; index++) peakSelectivity = Math.max(peakSelectivity, pressure[index]);
    return { selectivity: pressure, peakSelectivity };
  }
}

/** Apart from the general `dot`, so that the compiler sees one kind of array in the innermost loop. */
function total(numbers: Float64Array, perFish: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < numbers.length; index++) sum += numbers[index] * perFish[index];
  return sum;
}
