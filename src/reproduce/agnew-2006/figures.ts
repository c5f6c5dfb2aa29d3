import * as Plot from '@observablehq/plot';
import { chanceBeyond } from '../../habitat/distance.js';
import type { Chart } from '../../report/shared/charts/chart.js';
import { tagsAgainstFish } from '../../report/shared/charts/tags-against-fish.js';
import { COLOURS } from '../../report/shared/charts/theme.js';
import type { StaticScenario } from '../../scenario/scenario.js';
import { shares, sum, tabulate } from '../../statistics/vectors.js';
import type { Inputs } from '../paper.js';
import { loadCase, tagsByBox } from './cases.js';
import { speedShares } from './displacement.js';

const { blue, orange, muted, ink, vermilion } = COLOURS;

/** The lognormal that the paper fits to its 165 tag returns, in km a year. */
const OBSERVED = { meanlog: 2.304, sdlog: 1.51 };
const CLASS_KM = 10;
const EDGES = tabulate(11, (index) => index * CLASS_KM);

export async function figures(inputs: Inputs): Promise<Record<string, Chart>> {
  const mixed = await loadCase(inputs, 2, '2');
  return {
    'figure-4a': figure4a(mixed),
    'figure-4b': figure4b(mixed),
    'figure-5': figure5([await loadCase(inputs, 2, '4'), await loadCase(inputs, 2, '5')]),
  };
}

function figure4a(scenario: StaticScenario): Chart {
  const beyond = [...EDGES.map((km) => chanceBeyond(OBSERVED, km)), 0];
  const series = [
    {
      label: 'Tag returns: the printed lognormal',
      colour: muted,
      values: EDGES.map((_, index) => beyond[index] - beyond[index + 1]),
    },
    { label: 'Model, after five years', colour: blue, values: speedShares(scenario, 5, EDGES) },
    { label: 'Model, after one year', colour: orange, values: speedShares(scenario, 1, EDGES) },
  ];
  const barKm = (0.8 * CLASS_KM) / series.length;
  const bars = series.flatMap(({ colour, values }, place) =>
    values.map((share, index) => ({ colour, share, left: EDGES[index] + 0.1 * CLASS_KM + place * barKm })),
  );
  const last = EDGES[EDGES.length - 1];
  return {
    title: 'How far tagged fish move',
    subtitle:
      'After Figure 4a of Agnew et al. (2006). Tags are released evenly, and distance is the shortest way along the ' +
      'contour between the centres of two boxes. The returns themselves are unpublished.',
    legend: series.map(({ label, colour }) => ({ label, colour, symbol: 'square' })),
    plot: {
      x: {
        label: 'Distance from release (km a year)',
        labelArrow: 'none',
        domain: [0, last + CLASS_KM],
        ticks: EDGES,
        tickFormat: (km: number) => (km === last ? `${km}+` : String(km)),
      },
      y: { label: 'Share of tags (%)', labelArrow: 'none', percent: true, grid: true, nice: true },
      marks: [
        Plot.rectY(bars, { x1: 'left', x2: ({ left }) => left + barKm, y: 'share', fill: 'colour' }),
        Plot.ruleY([0]),
      ],
    },
  };
}

function figure4b(scenario: StaticScenario): Chart {
  return tagsAgainstFish({
    title: `Tags against fish after ${scenario.tagging.mixingYears} years of mixing`,
    subtitle: "After Figure 4b of Agnew et al. (2006). The points are from our own random draws, not the paper's.",
    fish: scenario.boxes.map(({ fish }) => fish),
    series: [
      { label: `Mean of ${scenario.replicates.toLocaleString('en')} histories`, tags: tagsByBox(scenario) },
      { label: 'One history, as in the paper', tags: tagsByBox(scenario, 1) },
    ],
  });
}

function figure5(scenarios: readonly StaticScenario[]): Chart {
  const panels = scenarios.map((scenario, panel) => {
    const fish = scenario.boxes.map((box) => box.fish);
    const effort = shares(scenario.fisheries[0].effort[scenario.years.length - 1]);
    const tags = shares(tagsByBox(scenario));
    return fish.map((number, box) => ({
      panel,
      thousands: number / 1000,
      ideal: number / sum(fish),
      effort: effort[box],
      tags: tags[box],
    }));
  });
  const [boxes, place] = [panels.flat(), { fx: 'panel', x: 'thousands' }];
  return {
    title: 'Effort and tags against the fish in each box',
    subtitle:
      "After Figure 5 of Agnew et al. (2006), but the tags are not the paper's. Its releases and its effort of 2003 " +
      'are unpublished, so ours follow the fishing of 2004.',
    legend: [
      { label: 'Effort', colour: vermilion, symbol: 'ring' },
      { label: 'Expected tags', colour: blue, symbol: 'dot' },
      { label: 'In proportion to the fish', colour: ink, symbol: 'dashed' },
    ],
    plot: {
      height: 400,
      fx: { label: null, tickFormat: (panel: number) => String(scenarios[panel].years.at(-1)) },
      x: { label: 'Fish in the box (thousands)', labelArrow: 'none', zero: true, nice: true, ticks: 5 },
      y: { label: 'Share of the total (%)', labelArrow: 'none', percent: true, grid: true, nice: true },
      marks: [
        Plot.ruleY([0]),
        Plot.line(boxes, { ...place, y: 'ideal', sort: 'thousands', stroke: ink, strokeDasharray: '4 3' }),
        Plot.dot(boxes, { ...place, y: 'effort', stroke: vermilion, strokeWidth: 1.2 }),
        Plot.dot(boxes, { ...place, y: 'tags', fill: blue, r: 2.5 }),
      ],
    },
  };
}
