import type { Batch } from './batch.js';
import type { ScenarioScores } from './differences.js';
import { type Outline, rangeOf } from './outline.js';
import { type ScenarioOutcome, type Scores, headlines } from './results.js';
import { joinScores, scoresOf } from './score-tables.js';
import { Scoreboard } from './score.js';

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
  private readonly finished: Scored[] = [];
  private baseline?: ScenarioScores;
  private board: Scoreboard;

  constructor(private readonly outline: Outline) {
    const { first, last } = rangeOf(outline);
    this.most = last - first + 1;
    this.target = outline.shard ? undefined : outline.targetMcse;
    this.board = this.newBoard();
  }

  /** Replicates scored, and those that a target has made needless. */
  get progress(): number {
    return this.finished.length * this.most + this.board.replicates;
  }

  isFinished(scenario: number): boolean {
    return scenario < this.finished.length;
  }

  /** With a target, no batch may run on past a multiple of TARGET_STEP. */
  add(scenario: number, batch: Batch): void {
    if (scenario !== this.finished.length || batch.first !== rangeOf(this.outline).first + this.board.replicates) {
      throw new Error(`Replicate ${batch.first} of scenario ${scenario + 1} came out of turn.`);
    }
    this.board.add(batch);
    if (this.board.replicates < this.most && !this.meetsTarget()) return;
    this.baseline ??= this.inHand();
    this.finished.push(this.scored());
    this.board = this.newBoard();
  }

  /** What has been scored so far. */
  results(): Scores & { readonly scenarios: readonly ScenarioOutcome[] } {
    const all = this.board.replicates > 0 ? [...this.finished, this.scored()] : this.finished;
    return { scenarios: all.map(({ outcome }) => outcome), ...joinScores(all.map(({ scores }) => scores)) };
  }

  private newBoard(): Scoreboard {
    return new Scoreboard(this.target === undefined ? this.most : TARGET_STEP);
  }

  private meetsTarget(): boolean {
    const { target, board } = this;
    if (target === undefined || board.replicates % TARGET_STEP !== 0) return false;
    const errors = board.scores.map(({ series, ratio }) => ({ ...series, error: ratio.standardError }));
    return headlines(errors).every(({ error }) => error < target);
  }

  private inHand(): ScenarioScores {
    return { name: this.outline.scenarios[this.finished.length].name, scores: this.board.scores };
  }

  private scored(): Scored {
    const { name, levels } = this.outline.scenarios[this.finished.length];
    const { replicates, shortfall } = this.board;
    const scenario = this.inHand();
    return { outcome: { name, levels, replicates, shortfall }, scores: scoresOf(scenario, this.baseline ?? scenario) };
  }
}
