import type { Chart } from '../../report/shared/charts/chart.js';
import { drawChart, svgText } from '../../report/shared/charts/draw.js';

export function element<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

/** Strings among the children become text, never markup. */
export function create(
  tag: string,
  className: string,
  ...children: (Node | string | false | undefined)[]
): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

/** The checked one of a group of radio buttons. */
export function radios(name: string): RadioNodeList {
  return element<HTMLFormElement>('map-tools').elements.namedItem(name) as RadioNodeList;
}

export function download(name: string, contents: Blob): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(contents), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

type ChartAt = (width: number) => Chart | undefined;

const SAVED_WIDTH = 720;
const LEAST_WIDTH = 280;

/** A chart that fills the width of its holder, and that the button `save-<id>` saves. */
export class Figure {
  readonly holder: HTMLElement;
  private readonly button: HTMLButtonElement;
  private chartAt?: ChartAt;
  private width = 0;

  constructor(
    id: string,
    private readonly afterDrawing?: () => void,
  ) {
    [this.holder, this.button] = [element(id), element(`save-${id}`)];
    this.button.onclick = () => {
      const chart = this.chartAt?.(SAVED_WIDTH);
      if (chart) download(`${id}.svg`, new Blob([svgText(drawChart(chart, document))], { type: 'image/svg+xml' }));
    };
    new ResizeObserver(([{ contentRect }]) => {
      if (Math.floor(contentRect.width) === this.width) return;
      this.width = Math.floor(contentRect.width);
      requestAnimationFrame(() => this.show(this.chartAt));
    }).observe(this.holder);
  }

  show(chartAt: ChartAt | undefined): void {
    this.chartAt = chartAt;
    const chart = chartAt?.(Math.max(LEAST_WIDTH, this.width));
    this.holder.replaceChildren(...(chart ? [drawChart(chart, document)] : []));
    this.button.disabled = !chart;
    this.afterDrawing?.();
  }
}

/** Drawing that should not hold up the first results. Only the latest asked for is done. */
export class Later {
  private timer?: ReturnType<typeof setTimeout>;
  private work?: () => void;

  constructor(private readonly milliseconds: number) {}

  do(work: () => void): void {
    this.work = work;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.work?.();
    }, this.milliseconds);
  }
}
