import * as Plot from '@observablehq/plot';
import { catchability, profileRise } from '../../estimate/aspm/likelihood.js';
import { profileK } from '../../estimate/aspm/search.js';
import { yearAxis } from '../../report/shared/charts/axes.js';
import type { Chart } from '../../report/shared/charts/chart.js';
import { COLOURS, colourScale } from '../../report/shared/charts/theme.js';
import { fixed } from '../../report/shared/numbers.js';
import type { Case } from './cases.js';
import { FUTURE_CATCHES } from './published.js';

const { blue, ink, muted, vermilion } = COLOURS;
const PANEL_HEIGHT = 170;

interface Panel {
  readonly title: string;
  readonly chosen: Case;
  readonly biomass: 'ssb' | 'vulnerableTonnes';
}

export function figures(cases: readonly Case[]): Record<string, Chart> {
  const [base] = cases;
  const panelsOf = (...labels: string[]): Panel[] =>
    cases
      .filter(({ printed }) => labels.includes(printed.source[1]))
      .map((chosen) => ({ title: chosen.printed.title, chosen, biomass: 'vulnerableTonnes' }));
  const basePanels: Panel[] = [
    { title: 'spawning', chosen: base, biomass: 'ssb' },
    { title: 'vulnerable', chosen: base, biomass: 'vulnerableTonnes' },
  ];
  const sensitivities = panelsOf('whales_legal', 'double_illegal', 'half_illegal', 'low_mortality');
  return {
    'figure-1': projections('biomass in the base case', 1, basePanels),
    'figure-2': projections('vulnerable biomass by steepness', 2, panelsOf('low_steepness', 'high_steepness')),
    'figure-3': projections('vulnerable biomass in four sensitivity tests', 3, sensitivities),
    profile: profile(base),
  };
}

function projections(subject: string, figure: number, panels: readonly Panel[]): Chart {
  const contents = panels.map(panelData);
  const [past, future, cpue] = (['past', 'future', 'cpue'] as const).map((part) =>
    contents.flatMap((all) => all[part]),
  );
  const channels = { x: 'year', y: 'share', fy: 'panel' };
  return {
    title: `Prince Edward Islands: ${subject}`,
    subtitle:
      `After Figure ${figure} of Brandão et al. (2002), under constant catches from 2002. The curves are at our ` +
      "estimate of K, which is not always the paper's: each panel gives both.",
    legend: [
      { label: 'Fitted', colour: ink, symbol: 'line' },
      { label: 'CPUE / q', colour: ink, symbol: 'ring' },
    ],
    plot: {
      height: 70 + PANEL_HEIGHT * panels.length,
      x: { ...yearAxis([...past, ...future].map(({ year }) => year)), inset: 8 },
      y: { label: 'Share of the unfished biomass', labelArrow: 'none', labelAnchor: 'center', grid: true, ticks: 5 },
      fy: { axis: null, domain: contents.map(({ panel }) => panel), padding: 0.12 },
      color: { ...colourScale(FUTURE_CATCHES.map(catchLabel)), legend: true },
      marks: [
        Plot.ruleY([0]),
        Plot.line(future, { ...channels, stroke: 'catch', strokeWidth: 2 }),
        Plot.line(past, { ...channels, strokeWidth: 2 }),
        Plot.dot(cpue, { ...channels, r: 4 }),
        Plot.text(contents, {
          fy: 'panel',
          text: 'panel',
          frameAnchor: 'top',
          fontWeight: 'bold',
          stroke: 'white',
          fill: ink,
        }),
      ],
    },
  };
}

interface Point {
  readonly panel: string;
  readonly year: number;
  readonly share: number;
}

function catchLabel(tonnes: number): string {
  return `${tonnes} t a year`;
}

function panelData({ title, chosen, biomass }: Panel): { panel: string } & Record<'past' | 'future' | 'cpue', Point[]> {
  const { cpue, estimateK, project, series, observations } = chosen;
  const k = estimateK(cpue).estimate;
  const panel = `${title} (our K ${fixed(k)} t; printed ${fixed(chosen.printed.k)} t)`;
  const pointsUnder = (tonnes: number): Point[] =>
    project(k, tonnes)[biomass].map((value, index, [unfished]) => ({
      panel,
      year: observations.years[0] + index,
      share: value / unfished,
    }));
  const fished = observations.years.length;
  const scale = Math.exp(catchability(series(cpue), project(k)).logQ) * k * chosen.model.vulnerablePerK;
  return {
    panel,
    past: pointsUnder(0).slice(0, fished + 1),
    future: FUTURE_CATCHES.flatMap((tonnes) =>
      pointsUnder(tonnes)
        .slice(fished)
        .map((point) => ({ ...point, catch: catchLabel(tonnes) })),
    ),
    cpue: biomass === 'ssb' ? [] : cpue.years.map((year, at) => ({ panel, year, share: cpue.values[at] / scale })),
  };
}

function profile({ model, observations, series, cpue, printed }: Case): Chart {
  const { best, tried } = profileK(model, observations.catchTonnes, [series(cpue)]);
  const shown = tried.filter(({ k }) => k < 2 * best.k);
  return {
    title: 'Prince Edward Islands: the likelihood of the base case',
    subtitle:
      'The paper has no such figure. Our −ln L jumps wherever a catch becomes more than the vulnerable biomass, and has a minimum between jumps.',
    legend: [
      { label: 'Our estimate', colour: blue, symbol: 'dot' },
      { label: 'Printed estimate', colour: vermilion, symbol: 'dot' },
      { label: 'Cut-off of the 95% interval', colour: muted, symbol: 'dashed' },
    ],
    plot: {
      x: { label: 'K, the unfished SSB (t)', labelArrow: 'none', inset: 8 },
      y: { label: '−ln L', labelArrow: 'none', grid: true, nice: true },
      marks: [
        Plot.ruleY([best.objective + profileRise([series(cpue)])], { stroke: muted, strokeDasharray: '4 3' }),
        Plot.line(shown, { x: 'k', y: 'objective' }),
        Plot.dot([best], { x: 'k', y: 'objective', fill: blue, r: 5 }),
        Plot.dot([printed], { x: 'k', y: 'objective', fill: vermilion, r: 5 }),
      ],
    },
  };
}
