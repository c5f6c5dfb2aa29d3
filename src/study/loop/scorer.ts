import { Moments } from '../../statistics/moments.js';
import type { Batch } from '../run/batch.js';
import { Scorer } from '../score/scorer.js';
import { seriesIn } from '../set-up/outline.js';
import { Board } from './board.js';
import type { LoopResults, LoopScores, ManagementOutline } from './results.js';
import { layoutOf, pathAt } from './series.js';

/** Scores a closed loop's batches, in order. It holds the scenario in hand, and the measures of the first. */
export class LoopScorer extends Scorer {
  private readonly scored: (LoopScores & { readonly outcome: LoopResults['scenarios'][number] })[] = [];
  private baseline?: readonly Board[];
  private inHand?: { readonly boards: readonly Board[]; readonly years: number; readonly shortfalls: Moments };

  /** Of the scenarios that are finished. */
  results(): LoopScores & Pick<LoopResults, 'scenarios'> {
    const { scored } = this;
    return {
      scenarios: scored.map(({ outcome }) => outcome),
      performance: scored.flatMap(({ performance }) => performance),
      differences: scored.flatMap(({ differences }) => differences),
      years: scored.flatMap(({ years }) => years),
      failures: scored.flatMap(({ failures }) => failures),
      examples: scored.flatMap(({ examples }) => examples),
    };
  }

  protected take(batch: Batch): void {
    const { boards, years, shortfalls } = this.current();
    for (let index = 0; index < batch.count; index++)
      boards.forEach((board, procedure) => board.add(batch.first + index, pathAt(batch, index, procedure, years)));
    for (const share of batch.shortfalls) if (share > 0) shortfalls.add(share);
  }

  protected finish(): void {
    const { boards, shortfalls } = this.current();
    const { name, levels } = this.outline.scenarios[this.scenario];
    const shortfall = { replicates: shortfalls.count, meanShare: shortfalls.count > 0 ? shortfalls.mean : 0 };
    const rivalsOf = (board: Board, index: number): Board[] => [
      ...boards.slice(0, index),
      ...(this.baseline ?? []).filter(({ names }) => names.procedure === board.names.procedure),
    ];
    this.scored.push({
      outcome: { name, levels, replicates: this.replicates, shortfall, ...this.management() },
      performance: boards.flatMap((board) => board.performance()),
      differences: boards.flatMap((board, index) => rivalsOf(board, index).flatMap((rival) => board.against(rival))),
      years: boards.flatMap((board) => board.yearSummaries()),
      failures: boards.flatMap((board) => board.failures()),
      examples: boards.flatMap((board) => board.examples),
    });
    for (const board of boards) board.forgetYears();
    this.baseline ??= boards;
    this.inHand = undefined;
  }

  private management(): ManagementOutline {
    return this.outline.scenarios[this.scenario].management as ManagementOutline;
  }

  private current(): NonNullable<LoopScorer['inHand']> {
    if (this.inHand) return this.inHand;
    const { procedures, years } = layoutOf(seriesIn(this.outline, this.scenario));
    const [scenario, { firstYear }] = [this.outline.scenarios[this.scenario].name, this.management()];
    const boards = procedures.map((procedure) => new Board({ scenario, procedure }, years, firstYear));
    return (this.inHand = { boards, years: years.length, shortfalls: new Moments() });
  }
}
