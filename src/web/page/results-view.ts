import * as Plot from '@observablehq/plot';
import { failed } from '../../estimate/estimator.js';
import { statusNotes } from '../../report/assess/text.js';
import { type Colours, among, biasByYear } from '../../report/bench/bias-charts.js';
import { type Spread, ratioRidges } from '../../report/bench/ratio-charts.js';
import { withError } from '../../report/bench/tables.js';
import { commonTarget, leadRows, quantityName, scenarioFinding } from '../../report/bench/words.js';
import type { Chart } from '../../report/shared/charts/chart.js';
import { COLOURS, colourScale } from '../../report/shared/charts/theme.js';
import { fixed, percent, significant } from '../../report/shared/numbers.js';
import { counted } from '../../report/shared/phrases.js';
import { clamp } from '../../statistics/scalars.js';
import { type Series, type Summary, headlines, isEstimate } from '../../study/score/results.js';
import type { Progress } from '../messages.js';
import { Figure, Later, create, element } from './dom.js';

export class ResultsView {
  private readonly ratios = new Figure('ratios');
  private readonly years = new Figure('bias-by-year');
  private readonly menu = element<HTMLSelectElement>('quantity');
  private readonly pinButton = element<HTMLButtonElement>('pin');
  /** The user's choice, which stands wherever a scenario has it. */
  private wanted?: string;
  private current?: Progress;
  private pinned?: Progress;
  private readonly later = new Later(200);

  /** `describeRun` names the run on show. */
  constructor(private readonly describeRun: () => string) {
    this.menu.onchange = () => {
      this.wanted = this.menu.value;
      this.show(this.current);
    };
    this.pinButton.onclick = () => this.pin(this.current, describeRun());
    element('unpin').onclick = () => {
      this.pin(undefined);
      this.pinButton.focus();
    };
  }

  /** The results on show are of an earlier run. */
  markStale(status: string): void {
    document.body.dataset.state = 'stale';
    element('status').textContent = status;
    element<HTMLProgressElement>('progress').value = 0;
    this.pinButton.disabled = true;
  }

  show(progress: Progress | undefined): void {
    const isNew = progress !== this.current;
    this.current = progress;
    const all = progress?.summary.filter(isEstimate) ?? [];
    const quantity = this.offerQuantities(all);
    const rows = all.filter((row) => row.quantity === quantity);
    const [latest, colours] = [headlines(rows), colourScale(all.map(({ estimator }) => estimator))];
    const pinned = this.pinned?.summary.filter((row) => row.quantity === quantity) ?? [];
    const pinnedOf = ({ estimator }: Series): Summary | undefined =>
      headlines(pinned).find((row) => row.estimator === estimator);

    element('tiles').replaceChildren(
      ...latest.map((row) => tileOf(row, pinnedOf(row), among(colours, [row]).range[0])),
    );
    const ridges = latest.map((row) => ({
      label: row.estimator,
      estimator: row.estimator,
      spread: spreadOf(progress, row),
      pinned: spreadOf(this.pinned, pinnedOf(row)),
    }));
    const run = this.describeRun();
    const named = (chart?: Chart): Chart | undefined =>
      chart && { ...chart, subtitle: `${run}. ${chart.subtitle ?? ''}` };
    this.ratios.show((width) => {
      if (ridges.length === 0) return undefined;
      const title = `Estimates of ${commonTarget(latest)}`;
      const chart = ratioRidges(ridges, colours, title, clamp(165 / ridges.length, 50, 110));
      return named({ ...chart, plot: { ...chart.plot, width } });
    });
    this.later.do(() => this.years.show((width) => named(yearChart(rows, pinned, colours, width))));
    element('notes').replaceChildren(...notesOf(progress, latest).map((note) => create('p', 'note', note)));
    if (progress && isNew) this.showStatus(progress, latest);
  }

  private showStatus({ done, replicates, engine }: Progress, latest: readonly Summary[]): void {
    const isDone = done === replicates;
    document.body.dataset.state = isDone ? 'done' : 'running';
    element('status').textContent = `${isDone ? '' : `${fixed(done)} of `}${counted(replicates, 'replicate')}`;
    element('engine').textContent = `${engine}.`;
    element<HTMLProgressElement>('progress').value = done / replicates;
    if (isDone && latest.length > 0) element('finding').textContent = scenarioFinding(latest);
    this.pinButton.disabled = false;
  }

  private pin(progress: Progress | undefined, name?: string): void {
    element('pinned').textContent = progress ? `Pinned: ${name}; ${counted(progress.done, 'replicate')}.` : '';
    this.pinned = progress;
    element('unpin').hidden = !progress;
    this.show(this.current);
  }

  /** Gives the one to show. */
  private offerQuantities(rows: readonly Summary[]): string {
    const quantities = [...new Set(rows.map(({ quantity }) => quantity))];
    if (quantities.join() !== [...this.menu.options].map(({ value }) => value).join()) {
      this.menu.replaceChildren(...quantities.map((quantity) => new Option(quantityName(quantity), quantity)));
    }
    const chosen = quantities.find((quantity) => quantity === this.wanted) ?? leadRows(rows)[0]?.quantity ?? '';
    if (this.menu.value !== chosen) this.menu.value = chosen;
    return chosen;
  }
}

function spreadOf(progress: Progress | undefined, summary: Summary | undefined): Spread | undefined {
  const distribution = progress?.distributions.find(
    ({ estimator, quantity }) => estimator === summary?.estimator && quantity === summary.quantity,
  );
  return distribution && summary && { summary, distribution };
}

function tileOf(row: Summary, pinned: Summary | undefined, colour: string): HTMLElement {
  const [bias, error] = withError(row.rel_bias, row.rel_bias_mcse).split(/(?= ±)/);
  const details = [
    row.n > 1 && !Number.isNaN(row.coverage) && `coverage ${percent(row.coverage, 0)}`,
    row.n_failed > 0 && `${fixed(row.n_failed)} failed`,
  ];
  const tile = create(
    'div',
    'tile',
    create('span', 'estimator', row.estimator),
    create('span', 'bias', create('strong', '', row.n > 0 ? bias.replace('-', '−') : 'none'), error),
    create('span', 'details', details.filter(Boolean).join(', ')),
    pinned && create('span', 'pinned', `pinned ${withError(pinned.rel_bias, pinned.rel_bias_mcse).replace('-', '−')}`),
  );
  tile.style.borderColor = colour;
  return tile;
}

function yearChart(rows: Summary[], pinned: Summary[], colours: Colours, width: number): Chart | undefined {
  const dated = rows.filter(({ year, n }) => year !== null && n > 0);
  if (new Set(dated.map(({ year }) => year)).size < 2) return undefined;
  const { plot, ...heading } = biasByYear(dated, colours);
  const earlier = pinned.filter((row) => dated.some((now) => now.year === row.year && now.estimator === row.estimator));
  const line = { x: 'year', y: ({ rel_bias }: Summary) => 100 * rel_bias, z: 'estimator', stroke: COLOURS.muted };
  return {
    ...heading,
    legend: earlier.length > 0 ? [{ label: 'Pinned run', colour: COLOURS.muted, symbol: 'line', opacity: 0.6 }] : [],
    plot: {
      ...plot,
      width,
      height: Math.max(160, 0.34 * width),
      marginTop: 24,
      marginBottom: 26,
      x: { ...plot.x, label: null, ticks: Math.min(Number(plot.x?.ticks), width / 80) },
      marks: [Plot.line(earlier, { ...line, strokeOpacity: 0.6 }), ...(plot.marks ?? [])],
    },
  };
}

function notesOf(progress: Progress | undefined, latest: readonly Summary[]): string[] {
  if (!progress) return [];
  const { replicates, meanShare } = progress.shortfall;
  const failures = progress.failures.filter((failure) =>
    latest.some(({ quantity, year }) => quantity === failure.quantity && year === failure.year),
  );
  return [
    ...failures.map(({ estimator, status, n }) => `${estimator} failed in ${counted(n, 'replicate')}: ${status}.`),
    ...statusNotes(failures.map((failure) => ({ ...failure, ...failed(failure.status) }))),
    ...(replicates > 0
      ? [
          `In ${counted(replicates, 'replicate')}, on average ${significant(100 * meanShare, 2)}% of the catch could not be taken.`,
        ]
      : []),
  ];
}
