import type { Batch, Range } from '../run/batch.js';
import { type Outline, rangeOf } from '../set-up/outline.js';
import type { Manifest } from './results.js';

/** Takes a study's batches in order, and keeps count. What is made of them is left to each kind of study. */
export abstract class Scorer {
  /** The replicates that each scenario runs at most. */
  readonly most: number;
  /** A shard runs all its replicates, and leaves the target to the merging. */
  readonly target?: number;
  readonly missing: NonNullable<Manifest['missing']>[number][] = [];
  /** The one in hand, and how many of its replicates have been scored and passed over. */
  protected scenario = 0;
  protected replicates = 0;
  protected skipped = 0;

  constructor(protected readonly outline: Outline) {
    const { first, last } = rangeOf(outline);
    this.most = last - first + 1;
    this.target = outline.shard ? undefined : outline.targetMcse;
  }

  /** Replicates scored, and those that a target has made needless. */
  get progress(): number {
    return this.scenario * this.most + this.replicates + this.skipped;
  }

  isFinished(scenario: number): boolean {
    return scenario < this.scenario;
  }

  /** With a target, no batch may run on past a multiple of TARGET_STEP. */
  add(scenario: number, batch: Batch): void {
    this.expectTurn(scenario, batch.first);
    this.take(batch);
    this.replicates += batch.count;
    this.finishIfDone();
  }

  /** Passes over replicates that were never saved. All the later ones are then scored, whatever the target. */
  skip(scenario: number, { first, last }: Range): void {
    this.expectTurn(scenario, first);
    this.missing.push({ scenario: this.outline.scenarios[scenario].name, first, last });
    this.skipped += last - first + 1;
    this.finishIfDone();
  }

  protected abstract take(batch: Batch): void;

  /** The scenario in hand has had its last batch. */
  protected abstract finish(): void;

  protected meetsTarget(): boolean {
    return false;
  }

  private expectTurn(scenario: number, first: number): void {
    const next = rangeOf(this.outline).first + this.replicates + this.skipped;
    if (scenario === this.scenario && first === next) return;
    throw new Error(`Replicate ${first} of scenario ${scenario + 1} came out of turn.`);
  }

  private finishIfDone(): void {
    if (this.replicates + this.skipped < this.most && !this.meetsTarget()) return;
    this.finish();
    [this.scenario, this.replicates, this.skipped] = [this.scenario + 1, 0, 0];
  }
}
