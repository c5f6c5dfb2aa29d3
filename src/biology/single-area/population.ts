import { type FoldedFishery, type FoldedStep, fold } from './folded-year.js';
import { type AnnualCycle, type ByClass, type Stock, fisheriesOf } from './stock.js';
import { equilibriumRecruits, relativeRecruits } from './stock-recruit.js';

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
  /** Where recruitment or ageing comes between steps, each step has its natural mortality to itself. */
  private readonly apart?: readonly ReturnType<typeof fold>[];
  private readonly rates: number[] = [];
  private readonly pressure: Float64Array;
  readonly unfishedSsbPerRecruit: number;
  private b0 = NaN;
  private pendingSsb: number[] = [];
  private lagYears = 1;
  /** With `apart`: the recruits that will arrive in the course of the year. */
  private arriving = (): number => 0;

  constructor(readonly cycle: AnnualCycle) {
    ({ steps: this.steps, survival: this.survival } = fold(cycle));
    const { steps, spawning, turnover } = cycle;
    this.apart =
      turnover &&
      steps.map((step, index) =>
        fold(
          { ...cycle, steps: [step], spawning: { ...spawning, step: spawning.step - index } },
          fisheriesOf({ ...cycle, steps: steps.slice(0, index) }).length,
        ),
      );
    this.numbers = new Float64Array(this.survival.length);
    this.pressure = new Float64Array(this.survival.length);
    this.ages = this.numbers.length / cycle.recruitShares.length;
    this.setPerRecruit(() => 0);
    this.fish(() => 0);
    this.unfishedSsbPerRecruit = cycle.ssbPerRecruit ?? this.ssb;
  }

  start({ b0, numbers, pendingSsb }: Pick<Stock, 'b0' | 'numbers' | 'pendingSsb'>): void {
    this.b0 = b0;
    this.numbers.set(numbers);
    this.pendingSsb = [...pendingSsb];
    this.lagYears = pendingSsb.length;
  }

  recruit(strength: number): void {
    if (this.apart) this.arriving = () => this.recruitsOf(strength);
    else this.enter(this.recruitsOf(strength), 0);
  }

  fish(harvest: Harvest): void {
    this.catchTonnes = this.ssb = 0;
    if (this.apart) this.passStepsApart(this.apart, harvest);
    else for (const step of this.steps) this.pass(step, harvest);
  }

  /** The year's natural mortality, and then a birthday, unless both came among the steps. */
  age(): void {
    if (this.lagYears > 0) this.pendingSsb.push(this.ssb);
    if (!this.apart) this.growOlder(this.survival);
  }

  /** The state that constant harvest rates lead to, for a B0 of 1 t. This overwrites the population. */
  equilibrium(rates: readonly number[]): { ssb: number; catchTonnes: number; vulnerable: number[]; numbers: number[] } {
    const harvest: Harvest = (fishery) => rates[fishery] ?? 0;
    const perRecruit = this.setPerRecruit(harvest);
    this.fish(harvest);
    const relative = equilibriumRecruits(this.cycle, this.ssb / this.unfishedSsbPerRecruit);
    const scaled = (value: number): number => (value * relative) / this.unfishedSsbPerRecruit;
    return {
      ssb: scaled(this.ssb),
      catchTonnes: scaled(this.catchTonnes),
      vulnerable: this.vulnerableTonnes.map(scaled),
      numbers: perRecruit.map(scaled),
    };
  }

  private recruitsOf(strength: number): number {
    const status = (this.pendingSsb.shift() ?? this.ssb) / this.b0;
    return (this.b0 / this.unfishedSsbPerRecruit) * relativeRecruits(this.cycle, status) * strength;
  }

  private enter(recruits: number, first: number): void {
    const { recruitShares } = this.cycle;
    for (let sex = 0; sex < recruitShares.length; sex++)
      this.numbers[sex * this.ages + first] = recruits * recruitShares[sex];
  }

  private pass({ fisheries, spawningBefore, spawningAfter }: FoldedStep, harvest: Harvest): void {
    if (spawningBefore) this.ssb += total(this.numbers, spawningBefore);
    if (fisheries.length > 0) this.remove(fisheries, harvest);
    if (spawningAfter) this.ssb += total(this.numbers, spawningAfter);
  }

  private passStepsApart(apart: readonly ReturnType<typeof fold>[], harvest: Harvest): void {
    const { numbers, cycle } = this;
    for (let step = 0; step <= apart.length; step++) {
      cycle.turnover?.forEach(({ event, before }, order) => {
        if (before !== step) return;
        if (event === 'ageing') this.growOlder();
        else this.enter(this.arriving(), order);
      });
      if (step === apart.length) return;
      const { steps, survival } = apart[step];
      this.pass(steps[0], harvest);
      for (let index = 0; index < numbers.length; index++) numbers[index] *= survival[index];
    }
  }

  private growOlder(survival?: Float64Array): void {
    const { numbers, ages } = this;
    if (survival) for (let index = 0; index < numbers.length; index++) numbers[index] *= survival[index];
    for (let youngest = 0; youngest < numbers.length; youngest += ages) {
      const oldest = youngest + ages - 1;
      const staying = numbers[oldest];
      for (let index = oldest; index > youngest; index--) numbers[index] = numbers[index - 1];
      numbers[oldest] += staying;
      numbers[youngest] = 0;
    }
  }

  /** A year carries each class to the next and adds the recruits to the second, so three trial years show it all. */
  private setPerRecruitApart(harvest: Harvest): ByClass {
    const { numbers, ages } = this;
    const yearFrom = (fish: (isOldest: boolean) => number, recruits: number): number[] => {
      numbers.forEach((_, index) => (numbers[index] = fish(index % ages === ages - 1)));
      this.arriving = () => recruits;
      this.fish(harvest);
      return [...numbers];
    };
    const arrivals = yearFrom((isOldest) => Number(!isOldest), 0);
    const staying = yearFrom(Number, 0);
    yearFrom(() => 0, 1);
    for (let index = 0; index < numbers.length; index++) {
      if (index % ages > 1) numbers[index] = numbers[index - 1] * arrivals[index];
      numbers[index] /= 1 - staying[index];
    }
    return [...numbers];
  }

  private setPerRecruit(harvest: Harvest): ByClass {
    if (this.apart) return this.setPerRecruitApart(harvest);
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
