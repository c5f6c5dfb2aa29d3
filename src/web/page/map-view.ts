import { max } from 'd3';
import { boxMap } from '../../report/shared/box-map/chart.js';
import type { BoxLayout } from '../../report/shared/box-map/layout.js';
import { fixed, percent, significant } from '../../report/shared/numbers.js';
import type { ExpectedByBox } from '../../simulate/expected-by-box.js';
import { shares, sum } from '../../statistics/vectors.js';
import type { Edits } from '../messages.js';
import { type Brush, painted } from './brush.js';
import { Figure, Later, create, element, radios } from './dom.js';
import type { Edit } from './history.js';
import { listenToMap, marksIn } from './map-input.js';

type Layer = 'fish' | 'tags' | 'releases' | 'effort';

interface Shown {
  readonly layout: BoxLayout;
  readonly expected: ExpectedByBox;
  readonly edits: Edits;
  /** Whether `expected` already follows from the edits, closures and all. */
  readonly isPlanned: boolean;
}

const TITLES = { fish: 'Fish', tags: 'Tags at large', releases: 'Tags released', effort: 'Fishing effort' };
const YEAR_MS = 650;
const LEAST_HEIGHT = 340;

export class MapView {
  private readonly figure = new Figure('map', () => this.showBox());
  private readonly slider = element<HTMLInputElement>('year');
  private readonly later = new Later(150);
  private shown?: Shown;
  private box?: number;
  private beforeStroke: readonly number[] = [];
  private playing?: ReturnType<typeof setInterval>;

  constructor(private readonly edit: Edit) {
    element('map-tools').onsubmit = (event) => event.preventDefault();
    element('layers').onchange = () => this.showLayer(this.layer);
    this.slider.oninput = () => this.draw();
    element('play').onclick = () => this.play(!this.playing);
    listenToMap(this.figure.holder, {
      point: (box) => {
        if (box === this.box) return;
        this.box = box;
        this.showBox();
      },
      stroke: (boxes, isNew) => this.paint(boxes, isNew),
      layout: () => this.shown?.layout,
    });
  }

  /** A new scenario or a change of `layer` is drawn at once; a new run of the same one, after its first results. */
  show(shown: Shown | undefined, layer?: Layer): void {
    const isNew = !this.shown || !shown;
    this.shown = shown;
    if (shown && isNew) this.slider.max = String(shown.expected.years.length - 1);
    if (isNew) [this.slider.value, this.box] = [this.slider.max, undefined];
    if (isNew || layer) this.showLayer(layer ?? this.layer);
    else this.later.do(() => this.draw());
  }

  /** In a year that has something to see. */
  private showLayer(layer: Layer): void {
    radios('layer').value = layer;
    const totals = this.shown?.expected[layer].map(sum) ?? [];
    const latest = totals.findLastIndex((total) => total > 0);
    if (totals[this.slider.valueAsNumber] === 0 && latest >= 0) this.slider.value = String(latest);
    this.draw();
  }

  private get layer(): Layer {
    return radios('layer').value as Layer;
  }

  /** What has been painted shows at once, before the scenario has been checked or run. */
  private valuesOf({ expected, edits, isPlanned }: Shown, layer: Layer): ExpectedByBox[Layer] {
    const pattern = layer === 'releases' || layer === 'effort' ? edits[layer] : undefined;
    if (isPlanned || typeof pattern !== 'object') return expected[layer];
    const placed = shares(pattern);
    return expected[layer].map(sum).map((total) => placed.map((share) => share * total));
  }

  private draw(): void {
    const { shown, layer } = this;
    element<HTMLFieldSetElement>('brushes').disabled = layer === 'fish';
    element('brush-target').textContent = layer === 'effort' ? 'Paint effort' : 'Paint tags';
    this.figure.holder.classList.toggle('paintable', layer !== 'fish');
    if (!shown) return this.figure.show(undefined);
    const byYear = this.valuesOf(shown, layer);
    const [values, year] = [byYear[this.slider.valueAsNumber], shown.expected.years[this.slider.valueAsNumber]];
    const unit = { fish: shown.expected.fishUnit, tags: 'tags', releases: 'tags', effort: 'thousand hooks' }[layer];
    const when = layer === 'tags' || layer === 'fish' ? 'when fishing starts, on average' : 'as planned';
    element('year-value').textContent = String(year);
    this.slider.setAttribute('aria-valuetext', String(year));
    this.figure.show((width) =>
      boxMap(shown.layout, values, {
        title: `${TITLES[layer]} in ${year}`,
        subtitle: sum(values) > 0 ? `${fixed(sum(values))} ${unit} ${when}` : 'None in this year',
        label: 'In a box',
        closed: shown.expected.closed[this.slider.valueAsNumber],
        most: max(byYear.flat()),
        width,
        mostHeight: Math.min(0.72 * width, Math.max(LEAST_HEIGHT, innerHeight / 2)),
      }),
    );
  }

  private showBox(): void {
    const { shown, box } = this;
    marksIn(this.figure.holder).forEach((mark, index) => mark.classList.toggle('pointed', index === box));
    const placed = box === undefined ? undefined : shown?.layout.boxes[box];
    element('map-help').hidden = placed !== undefined;
    if (!shown || !placed || box === undefined) return element('box').replaceChildren();
    const year = this.slider.valueAsNumber;
    const of = (layer: Layer): string => significant(this.valuesOf(shown, layer)[year][box], 2);
    element('box').replaceChildren(
      create('strong', '', `Box ${placed.name}${shown.expected.closed[year][box] ? ' (closed)' : ''}: `),
      `${of('fish')} ${shown.expected.fishUnit}, of which ${percent(shown.expected.harvestRate[year][box])} are caught `,
      `on ${of('effort')} thousand hooks; ${of('tags')} tags at large, and ${of('releases')} released.`,
    );
  }

  private paint(boxes: ReadonlySet<number>, isNew: boolean): void {
    if (!this.shown || this.layer === 'fish') return;
    const target = this.layer === 'effort' ? 'effort' : 'releases';
    if (isNew) {
      const [pattern, byYear] = [this.shown.edits[target], this.shown.expected[target]];
      this.beforeStroke =
        typeof pattern === 'object' ? pattern : byYear[0].map((_, box) => sum(byYear.map((values) => values[box])));
      this.play(false);
    }
    this.edit({ [target]: painted(this.beforeStroke, boxes, radios('brush').value as Brush) }, !isNew);
  }

  private play(isPlaying: boolean): void {
    clearInterval(this.playing);
    this.playing = undefined;
    element('play').textContent = isPlaying ? 'Pause' : 'Play';
    if (!isPlaying) return;
    const step = (): void => {
      this.slider.value = String((this.slider.valueAsNumber + 1) % (Number(this.slider.max) + 1));
      this.draw();
      if (this.slider.value === this.slider.max) this.play(false);
    };
    this.playing = setInterval(step, YEAR_MS);
    step();
  }
}
