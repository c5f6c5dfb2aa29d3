// A replicate of the age-structured model that stops after any year, is observed, and goes on under a new catch.
import type { Observations } from '../observations/observations.js';
import { upTo } from '../scenario/other-years.js';
import type { AgePlan } from './age-plan.js';
import { type AgeConditions, ageConditionsOf } from './conditions.js';
import type { Noise } from './noise.js';
import { ageObserver } from './observe/age.js';
import { ageTruth } from './observe/age-truth.js';
import type { Truth } from './replicate.js';
import type { AgeRun, SteppingBackend } from './simulator.js';
import { type AgeTally, firstYearsOf } from './tally.js';

/** A replicate at the end of a year. It suits any plan that differs only in the fishing and tagging of later years. */
export interface Snapshot {
  readonly replicate: number;
  readonly yearsRun: number;
  readonly state: unknown;
}

/** Years are calendar years. Under the plan's own catches, every number is that of `simulatorOf`. */
export class Stepper {
  private readonly run: AgeRun;
  private readonly noiseOf: (replicate: number) => Noise;
  private readonly conditionsOf: (noise: Noise) => AgeConditions;
  private readonly plans = new Map<number, AgePlan>();
  private readonly observers = new Map<string, ReturnType<typeof ageObserver>>();
  private dealt?: { replicate: number; noise: Noise; conditions: AgeConditions };
  private yearsRun = 0;

  constructor(
    private readonly plan: AgePlan,
    backend: SteppingBackend,
  ) {
    this.run = backend.ageRun(plan);
    this.noiseOf = backend.noise(plan.scenario.seed);
    this.conditionsOf = ageConditionsOf(plan.scenario);
  }

  get noise(): Noise {
    return this.current.noise;
  }

  /** From the unfished state, before the first year. */
  begin(replicate: number): void {
    this.resume({ replicate, yearsRun: 0, state: undefined });
  }

  resume({ replicate, yearsRun, state }: Snapshot): void {
    if (this.dealt?.replicate !== replicate) {
      const noise = this.noiseOf(replicate);
      this.dealt = { replicate, noise, conditions: this.conditionsOf(noise) };
    }
    this.yearsRun = yearsRun;
    this.run.begin(replicate, this.dealt.conditions, state);
  }

  snapshot(): Snapshot {
    return { replicate: this.current.replicate, yearsRun: this.yearsRun, state: this.run.save() };
  }

  /** Runs to the end of `lastYear`. In each of those years, each fishery seeks its `catchTonnes` if it has any. */
  runTo(lastYear: number, catchTonnes: readonly (number | undefined)[] = []): void {
    const { years } = this.plan.scenario;
    if (lastYear > years[years.length - 1]) throw new RangeError(`The plan ends before ${lastYear}.`);
    for (; years[this.yearsRun] <= lastYear; this.yearsRun++) this.run.runYear(catchTonnes);
  }

  /** What had been seen by the end of `lastYear`. Nothing of a later year enters. Recaptures by box take time. */
  observations(lastYear: number, byBox = true): Observations {
    const key = `${lastYear} ${byBox}`;
    const plan = this.planTo(lastYear);
    const observe =
      this.observers.get(key) ?? ageObserver(byBox ? plan : { ...plan, kernel: { ...plan.kernel, keepsLog: 0 } });
    this.observers.set(key, observe);
    return observe(this.tallyTo(lastYear), this.current.conditions, this.noise).observations;
  }

  truth(lastYear: number): Truth {
    return ageTruth(this.planTo(lastYear), this.tallyTo(lastYear), this.noise).truth;
  }

  /** Good until the model next runs. */
  tallyTo(lastYear: number): AgeTally {
    const { years } = this.plan.scenario;
    const count = lastYear - years[0] + 1;
    if (count > this.yearsRun) throw new RangeError(`The year ${lastYear} has not been run.`);
    return firstYearsOf(this.run.tally(), count, years.length);
  }

  private get current(): NonNullable<Stepper['dealt']> {
    if (!this.dealt) throw new Error('No replicate has begun.');
    return this.dealt;
  }

  private planTo(lastYear: number): AgePlan {
    const plan = this.plans.get(lastYear) ?? { ...this.plan, scenario: upTo(this.plan.scenario, lastYear) };
    this.plans.set(lastYear, plan);
    return plan;
  }
}
