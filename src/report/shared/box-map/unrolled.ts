// The frame for depth bands: the contour from left to right, and depth downwards.
import * as Plot from '@observablehq/plot';
import { max, range, tickStep } from 'd3';
import { textWidth } from '../charts/heading.js';
import { shortened } from '../charts/labels.js';
import { COLOURS } from '../charts/theme.js';
import type { BoxLayout } from './layout.js';

/** All of a map but its boxes. */
export interface Drawing extends Pick<
  Plot.PlotOptions,
  'x' | 'y' | 'height' | `margin${'Top' | 'Right' | 'Bottom' | 'Left'}`
> {
  /** Across a box. */
  readonly pixels: number;
  readonly under?: Plot.Markish;
  readonly over?: Plot.Markish;
}

const MOST_BAND_PIXELS = 44;
const JUNCTION_PIXELS = 6;
/** Further junctions share the lines of these. */
const MOST_LEVELS = 5;
const LONGEST_LABEL = 14;
const LABEL_SIZE = 12;

export function unrolled(
  { boxes, junctions }: BoxLayout,
  { sections, bands }: NonNullable<BoxLayout['axes']>,
  width: number,
  mostHeight: number,
): Drawing {
  const label = (name: string): string => shortened(name, LONGEST_LABEL);
  const widest = (names: readonly string[]): number => max(names, (name) => textWidth(label(name), LABEL_SIZE)) ?? 0;
  const margins = {
    marginLeft: widest(bands) + 16,
    marginRight: 16,
    marginTop: 8 + JUNCTION_PIXELS * Math.min(MOST_LEVELS, junctions.length),
    marginBottom: 42,
  };
  const spare = margins.marginTop + margins.marginBottom;
  const bandPixels = Math.min(MOST_BAND_PIXELS, Math.max(LABEL_SIZE, (mostHeight - spare) / bands.length));
  const pixels = (width - margins.marginLeft - margins.marginRight) / sections.length;
  const room = (widest(sections) + 16) / pixels;
  const every = room <= 1 ? 1 : Math.ceil(tickStep(0, 1.5 * room, 1));
  return {
    ...margins,
    pixels,
    height: Math.ceil(spare + bandPixels * bands.length),
    x: {
      domain: [-0.5, sections.length - 0.5],
      ticks: range(every - 1, sections.length, every),
      tickFormat: (section: number) => label(sections[section]),
      label: 'Box along the contour',
      labelAnchor: 'center',
      labelArrow: 'none',
    },
    y: {
      domain: [0.5 - bands.length, 0.5],
      ticks: bands.map((_, band) => -band),
      tickFormat: (y: number) => label(bands[Math.abs(y)]),
      tickSize: 0,
      label: null,
    },
    over: junctions.map(([from, to], index) => {
      const top = 0.5 + (JUNCTION_PIXELS * (1 + (index % MOST_LEVELS))) / bandPixels;
      const [left, right] = [boxes[from].x, boxes[to].x];
      return Plot.line(
        [
          [left, 0.5],
          [left, top],
          [right, top],
          [right, 0.5],
        ],
        { stroke: COLOURS.vermilion },
      );
    }),
  };
}
