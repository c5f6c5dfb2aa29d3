// The rules and sliders. Each shows the file's own value until it is moved.
import { fixed, percent } from '../../report/shared/numbers.js';
import type { ExpectedByBox } from '../../simulate/expected-by-box.js';
import { mean, sum } from '../../statistics/vectors.js';
import { type Description, type Edits, MOST_REPLICATES, SCALES } from '../messages.js';
import { element } from './dom.js';
import type { Edit } from './history.js';

const RULES = ['releases', 'effort', 'movement'] as const;
const SCALED = ['releaseScale', 'effortScale', 'distanceScale'] as const;
const RATES = ['naturalMortality', 'taggingMortality'] as const;
const COUNTS = ['replicates', 'seed'] as const;
const PAINTED = 'painted';
const SUBJECTS = {
  releases: 'tags',
  releaseScale: 'tagging rate ×',
  effort: 'effort',
  effortScale: 'effort ×',
  movement: 'movement',
  distanceScale: 'distance ×',
  naturalMortality: 'natural mortality',
  taggingMortality: 'tagging mortality',
  correction: 'correction',
  seed: 'seed',
};

const input = (key: keyof Edits): HTMLInputElement => element(key);

export class Controls {
  private description?: Description;

  constructor(edit: Edit) {
    let dragged: keyof Edits | undefined;
    const onSlide = (key: keyof Edits, change: () => Edits): void => {
      input(key).oninput = () => {
        edit(change(), dragged === key);
        dragged = key;
      };
      input(key).onchange = () => (dragged = undefined);
    };
    const unlessOwn = (key: (typeof RATES | typeof COUNTS)[number]): Edits => {
      const value = input(key).valueAsNumber;
      const varies = key === 'taggingMortality' && this.description?.taggingMortalityVaries;
      return { [key]: value === this.description?.[key] && !varies ? undefined : value };
    };
    for (const key of RULES) input(key).onchange = () => edit({ [key]: input(key).value || undefined });
    for (const key of SCALED) {
      input(key).max = String(SCALES.length - 1);
      onSlide(key, () => {
        const scale = SCALES[input(key).valueAsNumber];
        return { [key]: scale === 1 ? undefined : scale };
      });
    }
    for (const key of RATES) onSlide(key, () => unlessOwn(key));
    input('correction').onchange = () => {
      const { checked } = input('correction');
      edit({ correction: checked === this.description?.correction ? undefined : checked });
    };
    input('replicates').max = String(MOST_REPLICATES);
    for (const key of COUNTS) input(key).onchange = () => input(key).reportValidity() && edit(unlessOwn(key));
  }

  show(description: Description | undefined, edits: Edits, expected?: ExpectedByBox): void {
    this.description = description;
    element<HTMLFieldSetElement>('controls').disabled = !description;
    if (!description) return;
    for (const key of RULES) input(key).value = typeof edits[key] === 'object' ? PAINTED : (edits[key] ?? '');
    for (const key of SCALED) input(key).value = String(SCALES.indexOf(edits[key] ?? 1));
    for (const key of RATES) input(key).max = String(Math.max(0.5, description[key]));
    for (const key of [...RATES, ...COUNTS]) {
      // A number that is being typed is left alone.
      const isTyping = input(key).type === 'number' && document.activeElement === input(key);
      if (!isTyping) input(key).value = String(edits[key] ?? description[key]);
    }
    input('correction').checked = edits.correction ?? description.correction ?? false;
    input('correction').disabled = description.correction === undefined;
    input('distanceScale').disabled = !description.hasDistances || edits.movement !== undefined;

    const times = (key: (typeof SCALED)[number]): string => `× ${edits[key] ?? 1}`;
    const yearly = (amounts: ExpectedByBox['effort'] = [], scale: number, unit: string): string => {
      const totals = amounts.map(sum).filter((total) => total > 0);
      const usual = mean(totals) * scale;
      return totals.length > 0 ? `${fixed(usual, scale < 1 ? 1 + Number(usual < 1) : 0)} ${unit}` : '';
    };
    caption('releaseScale', times('releaseScale'), yearly(expected?.releases, 1, 'tags a year'));
    caption('effortScale', times('effortScale'), yearly(expected?.effort, 1e-3, 'million hooks'));
    caption('distanceScale', input('distanceScale').disabled ? 'none in this model' : times('distanceScale'));
    caption('naturalMortality', `${edits.naturalMortality ?? description.naturalMortality} a year`);
    const dying = percent(edits.taggingMortality ?? description.taggingMortality, 0);
    const varies = description.taggingMortalityVaries && edits.taggingMortality === undefined;
    caption('taggingMortality', varies ? `varies, mean ${dying}` : dying);
    element('catch-note').hidden = !description.isCatchByBox;
  }
}

/** Each change, in the words of its control. */
export function editsInWords(edits: Edits): string[] {
  return Object.entries(SUBJECTS).flatMap(([name, subject]) => {
    const key = name as keyof typeof SUBJECTS;
    if (edits[key] === undefined) return [];
    if (key === 'correction') return edits.correction ? 'corrected for poor mixing' : 'not corrected';
    const control = element(key);
    const setting = control instanceof HTMLSelectElement ? control.selectedOptions[0].text : edits[key];
    return `${subject} ${setting}`;
  });
}

function caption(key: keyof Edits, value: string, detail?: string): void {
  const text = detail ? `${detail} (${value})` : value;
  element(`${key}-value`).textContent = text;
  input(key).setAttribute('aria-valuetext', text);
}
