import type { Batch, Range } from '../run/batch.js';
import { type Outline, rangeOf, seriesIn } from '../set-up/outline.js';
import { Score, Scoreboard } from './measures.js';
import type { ScenarioScores } from './paired-differences.js';
import { type Manifest, type ScenarioOutcome, type Scores, headlines } from './results.js';
import { joinScores, scoresOf } from './summary-tables.js';

/** A target error is tested after each multiple of this many replicates, so threads and batches have no say in it. */
export const TARGET_STEP = 100;

interface Scored {
  readonly outcome: ScenarioOutcome;
  readonly scores: Scores;
}

/** Scores a study's batches, in order. It holds the ratios of two scenarios: the first, and the one in hand. */
export class StudyScorer {
  /** The replicates that each scenario runs at most. */
  readonly most: number;
  /** A shard runs all its replicates, and leaves the target to the merging. */
  readonly target?: number;
  readonly missing: NonNullable<Manifest['missing']>[number][] = [];
  private readonly finished: Scored[] = [];
  private baseline?: ScenarioScores;
  private board: Scoreboard;

  /** No batch will go past replicate `reach`. */
  constructor(
    private readonly outline: Outline,
    private readonly reach = Infinity,
  ) {
    const { first, last } = rangeOf(outline);
    this.most = last - first + 1;
    this.target = outline.shard ? undefined : outline.targetMcse;
    this.board = this.newBoard();
  }

  /** Replicates scored, and those that a target has made needless. */
  get progress(): number {
    return this.finished.length * this.most + this.board.replicates + this.board.skipped;
  }

  isFinished(scenario: number): boolean {
    return scenario < this.finished.length;
  }

  /** With a target, no batch may run on past a multiple of TARGET_STEP. */
  add(scenario: number, batch: Batch): void {
    this.expectTurn(scenario, batch.first);
    this.board.add(batch);
    this.finishIfDone();
  }

  /** Passes over replicates that were never saved. All the later ones are then scored, whatever the target. */
  skip(scenario: number, { first, last }: Range): void {
    this.expectTurn(scenario, first);
    this.missing.push({ scenario: this.outline.scenarios[scenario].name, first, last });
    this.board.skipped += last - first + 1;
    this.finishIfDone();
  }

  /** What has been scored so far. */
  results(): Scores & { readonly scenarios: readonly ScenarioOutcome[] } {
    const all = this.board.replicates > 0 ? [...this.finished, this.scored()] : this.finished;
    return { scenarios: all.map(({ outcome }) => outcome), ...joinScores(all.map(({ scores }) => scores)) };
  }

  private expectTurn(scenario: number, first: number): void {
    const next = rangeOf(this.outline).first + this.board.replicates + this.board.skipped;
    if (scenario === this.finished.length && first === next) return;
    throw new Error(`Replicate ${first} of scenario ${scenario + 1} came out of turn.`);
  }

  private finishIfDone(): void {
    if (this.board.replicates + this.board.skipped < this.most && !this.meetsTarget()) return;
    this.baseline ??= this.inHand();
    this.finished.push(this.scored());
    this.board = this.newBoard();
  }

  private newBoard(): Scoreboard {
    return new Scoreboard(this.target === undefined ? Math.min(this.most, this.reach) : TARGET_STEP);
  }

  private meetsTarget(): boolean {
    const { target, board } = this;
    if (target === undefined || board.skipped > 0 || board.replicates % TARGET_STEP !== 0) return false;
    const errors = board.scores.map(({ series, ratio }) => ({ ...series, error: ratio.standardError }));
    return headlines(errors).every(({ error }) => error < target);
  }

  private inHand(): ScenarioScores {
    const { outline, board, finished } = this;
    const scores =
      board.replicates > 0 ? board.scores : seriesIn(outline, finished.length).map((series) => new Score(series));
    return { name: outline.scenarios[finished.length].name, scores };
  }

  private scored(): Scored {
    const { name, levels } = this.outline.scenarios[this.finished.length];
    const { replicates, shortfall } = this.board;
    const scenario = this.inHand();
    return { outcome: { name, levels, replicates, shortfall }, scores: scoresOf(scenario, this.baseline ?? scenario) };
  }
}
