import type { PlotOptions } from '@observablehq/plot';

/** A chart before it is drawn. Plot's marks hold no document, so it can be drawn in Node or in the browser. */
export interface Chart {
  readonly title: string;
  readonly subtitle?: string;
  /** Keys for marks of a fixed colour. `plot.color.legend` adds keys, or a ramp, for the colour scale. */
  readonly legend?: readonly LegendKey[];
  /** Without Plot's own title, subtitle and caption, which are HTML and would be lost from a saved SVG. */
  readonly plot: Omit<PlotOptions, 'title' | 'subtitle' | 'caption' | 'figure' | 'document'>;
}

export interface LegendKey {
  readonly label: string;
  readonly colour: string;
  /** A square unless given. */
  readonly symbol?: 'square' | 'line' | 'dashed' | 'dot' | 'ring';
  readonly opacity?: number;
}
