// What `--out` writes of an integrated model: the parts of its report, each with its CSV and SVG files.
import type { ModelResults } from '../../../assess/analyse.js';
import { parameterFileText } from '../../../assess/parameter-file.js';
import { toFigures } from '../../../statistics/scalars.js';
import type { Chart } from '../../shared/charts/chart.js';
import { chartSvg, figure } from '../../shared/charts/svg.js';
import { HALF_PAGE } from '../../shared/charts/theme.js';
import { toCsv } from '../../shared/csv.js';
import { type Content, type HtmlColumn, html, htmlTable } from '../../shared/html.js';
import { fixed, significant } from '../../shared/numbers.js';
import type { Row } from '../posterior/records.js';
import { type Section, posteriorSection, projectionSection } from '../posterior/sections.js';
import { profileCharts, retrospectiveChart } from './analysis-charts.js';
import { cohortNames } from './components.js';
import * as records from './records.js';
import { seriesCharts } from './series-charts.js';
import { historyChart, selectivityChart } from './stock-charts.js';
import { tagCharts } from './tag-charts.js';
import * as words from './words.js';

const HISTORIES = ['ssb', 'status', 'year_class_strength', 'harvest_rate'];
const LONGEST_STEM = 80;

const PARAMETER_COLUMNS: readonly HtmlColumn<records.ParameterRecord>[] = [
  { title: 'parameter', cell: ({ parameter }) => parameter, align: 'left' },
  { title: 'estimate', cell: ({ estimate }) => significant(estimate) },
  { title: 'se', cell: ({ se, at_bound }) => (at_bound ? 'on a bound' : significant(se, 3)) },
  { title: 'lower bound', cell: ({ lower_bound }) => toFigures(lower_bound, 4) },
  { title: 'upper bound', cell: ({ upper_bound }) => toFigures(upper_bound, 4) },
];

/** Gathers files as the page is written. */
class Folder {
  readonly files: Record<string, string> = {};

  table(name: string, rows: readonly object[]): void {
    if (rows.length > 0) this.files[name] = toCsv(Object.keys(rows[0]), rows as Row[]);
  }

  /** Wide charts come first, and then the narrow ones side by side. */
  figures(prefix: string, charts: Readonly<Record<string, Chart>>): Content {
    const drawn = Object.entries(charts).map(([name, chart]) => {
      const svg = chartSvg(chart);
      this.files[this.unusedName(`${prefix}-${name}`)] = svg;
      return { figure: figure(svg), isNarrow: chart.plot.width === HALF_PAGE.width };
    });
    const those = (narrow: boolean): Content => drawn.map((each) => each.isNarrow === narrow && each.figure);
    return html`${those(false)}
      <div class="columns">${those(true)}</div>`;
  }

  /** A user's name for a series goes into a file's name only as small letters and digits. */
  private unusedName(title: string): string {
    const stem = title
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '-')
      .slice(0, LONGEST_STEM);
    for (let copy = 1; ; copy++) {
      const name = `${stem}${copy > 1 ? `-${copy}` : ''}.svg`;
      if (!(name in this.files)) return name;
    }
  }
}

/** What the model says of the stock comes before how well it fits. */
export function modelSections(results: ModelResults): Section[] {
  const { posterior, projection } = results;
  const folder = new Folder();
  const parts = [selectivity, convergence, fits, restarts, profiles, retrospectives, parameters, ignored];
  return [
    { html: html`${stock(results, folder)}`, files: {} },
    ...(projection ? [projectionSection(projection)] : []),
    ...(posterior ? [posteriorSection(posterior)] : []),
    { html: html`${parts.map((part) => part(results, folder))}`, files: folder.files },
  ];
}

function convergence(results: ModelResults): Content {
  return html`<h2>Convergence and the objective</h2>
    <p class="${results.status !== 'ok' && 'warning'}">
      ${[words.verdict(results), ...words.fitRemarks(results)].join(' ')}
    </p>
    ${htmlTable(words.objectiveColumns(results), words.objectiveRows(results))}`;
}

function stock(results: ModelResults, folder: Folder): Content {
  folder.table('stock.csv', results.derived);
  const histories = HISTORIES.map((quantity) => [quantity, historyChart(results, quantity)]);
  return html`<h2>Stock</h2>
    ${folder.figures('stock', Object.fromEntries(histories))}`;
}

function selectivity(results: ModelResults, folder: Folder): Content {
  const selectivities = records.selectivityRecords(results);
  folder.table('selectivity.csv', selectivities);
  const curves = results.model.description.gears.map(({ name }) => [
    name,
    selectivityChart(selectivities.filter(({ gear }) => gear === name)),
  ]);
  return html`<h2>Selectivity</h2>
    ${folder.figures('selectivity', Object.fromEntries(curves))}`;
}

function fits(results: ModelResults, folder: Folder): Content {
  const { model, point } = results;
  folder.table('fits.csv', records.fitRecords(results));
  folder.table('weights.csv', records.weightRecords(results));
  const all = model.fits(point);
  const cohorts = all.filter(({ kind }) => kind === 'recaptures');
  const sexes = model.description.sexes.map(({ name }) => name);
  const others = all
    .filter((series) => !cohorts.includes(series))
    .map((series) => [
      html`<h3>${series.name}</h3>`,
      folder.figures(`series-${series.name}`, seriesCharts(series, sexes)),
    ]);
  return html`<h2>Fits and residuals</h2>
    <p class="note">Residuals are in standard deviations, as the data are weighted.</p>
    ${cohorts.length > 0 && [html`<h3>Tags</h3>`, folder.figures('tags', tagCharts(results, cohorts))]}${others}`;
}

function restarts(results: ModelResults, folder: Folder): Content {
  if (!results.restarts) return false;
  folder.table('restarts.csv', records.restartRecords(results));
  const others = results.restarts.filter(({ outcome }) => outcome !== 'same');
  const columns: HtmlColumn<(typeof others)[number]>[] = [
    { title: "objective, less the first fit's", cell: ({ difference }) => fixed(difference, 3) },
    { title: 'B0 (t)', cell: ({ b0 }) => significant(b0) },
    { title: 'status', cell: ({ status }) => status, align: 'left' },
  ];
  return html`<h2>Restarts</h2>
    <p>${words.restartSentence(results)}</p>
    ${others.length > 0 && htmlTable(columns, others, 'Those that ended elsewhere')}`;
}

function profiles(results: ModelResults, folder: Folder): Content {
  if (!results.profiles) return false;
  folder.table('profiles.csv', records.profileRecords(results));
  folder.table('profile-intervals.csv', records.intervalRecords(results));
  return html`<h2>Profiles</h2>
    ${results.profiles.map((profile) => [
      html`<p>${words.profileSentence(profile)}</p>`,
      folder.figures(`profile-${profile.parameter}`, profileCharts(profile, cohortNames(results))),
    ])}`;
}

function retrospectives(results: ModelResults, folder: Folder): Content {
  const { retrospective } = results;
  if (!retrospective) return false;
  folder.table('retrospectives.csv', records.retrospectiveRecords(results));
  folder.table('retrospective-rho.csv', retrospective.rho);
  const quantities = ['ssb', 'status', 'vulnerable_biomass', 'year_class_strength'];
  const charts = quantities.map((quantity) => [quantity, retrospectiveChart(retrospective, quantity)]);
  return html`<h2>Retrospectives</h2>
    ${htmlTable(words.rhoColumns(retrospective), retrospective.rho)}
    ${folder.figures('retrospective', Object.fromEntries(charts))}`;
}

function parameters(results: ModelResults, folder: Folder): Content {
  const { base, model, point } = results;
  const [rows, catchabilities] = [records.parameterRecords(results), records.catchabilityRecords(results)];
  folder.table('parameters.csv', rows);
  folder.table('catchabilities.csv', catchabilities);
  folder.table(
    'objective.csv',
    model.terms(point).map(({ name, kind, value }) => ({ term: name, kind, objective: value })),
  );
  if (rows.length > 0) folder.files['parameters.txt'] = parameterFileText(base, model.parameters.valuesAt(point));
  return html`<h2>Parameters</h2>
    ${htmlTable(PARAMETER_COLUMNS, rows)}
    ${catchabilities.map(({ catchability, q }) => html`<p>The q of ${catchability} is ${significant(q)}.</p>`)}`;
}

function ignored({ base }: ModelResults): Content {
  const lines = words.ignoredLines(base).map((line) => html`<p class="note">${line}</p>`);
  return lines.length > 0 && [html`<h2>Casal2 blocks that take no part</h2>`, lines];
}
