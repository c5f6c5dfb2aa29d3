import type { Batch } from '../run/batch.js';
import { type Outline, seriesIn } from '../set-up/outline.js';
import { Score, Scoreboard } from './measures.js';
import type { ScenarioScores } from './paired-differences.js';
import { type ScenarioOutcome, type Scores, headlines } from './results.js';
import { Scorer } from './scorer.js';
import { joinScores, scoresOf } from './summary-tables.js';

/** A target error is tested after each multiple of this many replicates, so threads and batches have no say in it. */
export const TARGET_STEP = 100;

interface Scored {
  readonly outcome: ScenarioOutcome;
  readonly scores: Scores;
}

/** Scores a study's batches, in order. It holds the ratios of two scenarios: the first, and the one in hand. */
export class StudyScorer extends Scorer {
  private readonly finished: Scored[] = [];
  private baseline?: ScenarioScores;
  private board: Scoreboard;

  /** No batch will go past replicate `reach`. */
  constructor(
    outline: Outline,
    private readonly reach = Infinity,
  ) {
    super(outline);
    this.board = this.newBoard();
  }

  /** What has been scored so far. */
  results(): Scores & { readonly scenarios: readonly ScenarioOutcome[] } {
    const all = this.board.replicates > 0 ? [...this.finished, this.scored()] : this.finished;
    return { scenarios: all.map(({ outcome }) => outcome), ...joinScores(all.map(({ scores }) => scores)) };
  }

  protected take(batch: Batch): void {
    this.board.add(batch, this.skipped);
  }

  protected finish(): void {
    this.baseline ??= this.inHand();
    this.finished.push(this.scored());
    this.board = this.newBoard();
  }

  private newBoard(): Scoreboard {
    return new Scoreboard(this.target === undefined ? Math.min(this.most, this.reach) : TARGET_STEP);
  }

  protected override meetsTarget(): boolean {
    const { target, board } = this;
    if (target === undefined || this.skipped > 0 || board.replicates % TARGET_STEP !== 0) return false;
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
