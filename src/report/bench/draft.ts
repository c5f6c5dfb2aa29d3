import type { StudyResults, Summary } from '../../study/score/results.js';
import type { Chart } from '../shared/charts/chart.js';
import type { Content } from '../shared/html.js';
import type { Colours } from './bias-charts.js';

/** What the sections of a report share. */
export interface Draft {
  readonly results: StudyResults;
  readonly isGrid: boolean;
  readonly leads: readonly Summary[];
  /** The rows that the charts of ratios and coverage show. */
  readonly featured: readonly Summary[];
  readonly colours: Colours;
  /** Saves the chart as a file, and gives it as a figure. */
  show(name: string, chart: Chart): Content;
}

/** Of a chart that stands beside another. */
export const HALF_WIDTH = 480;
