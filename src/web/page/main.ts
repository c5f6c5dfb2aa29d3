// The page: the user's wish goes to the worker, and its replies go to the views.
import { layoutNote } from '../../report/shared/box-map/layout.js';
import type { ExpectedByBox } from '../../simulate/expected-by-box.js';
import {
  type Description,
  type Edits,
  type FileName,
  PAGE_BACKENDS,
  type PageBackend,
  type Reply,
} from '../messages.js';
import { Client } from './client.js';
import { Controls, editsInWords } from './controls.js';
import { create, download, element } from './dom.js';
import { MapView } from './map-view.js';
import { ResultsView } from './results-view.js';
import { Sources } from './sources.js';

const FILES: readonly FileName[] = ['scenario.yaml', 'summary.csv', 'replicates.csv'];

let edits: Edits = {};
let description: Description | undefined;
let expected: ExpectedByBox | undefined;
let isPlanned = false;

const client = new Client(hear);
const sources = new Sources(openSource, showProblem);
const controls = new Controls(edit);
const map = new MapView(edit);
const results = new ResultsView(() => [description?.name, ...editsInWords(edits)].join('; '));
const backend = element<HTMLSelectElement>('backend');

function openSource(): void {
  [edits, description, expected] = [{}, undefined, undefined];
  element('warnings').replaceChildren();
  run();
  showMap();
}

function edit(change: Edits): void {
  edits = { ...edits, ...change };
  run();
  const placed = (['releases', 'effort'] as const).find((layer) => layer in change);
  if (placed) showMap(placed);
}

function run(): void {
  isPlanned = false;
  client.run({ source: sources.current, edits, backend: backend.value as PageBackend });
  results.markStale('Starting');
  controls.show(description, edits, expected);
  offerFiles([]);
}

function hear(reply: Reply): void {
  switch (reply.kind) {
    case 'opened':
      if (!description) showDescription((description = reply.description));
      break;
    case 'planned':
      [expected, isPlanned] = [reply.expected, true];
      showProblem('');
      controls.show(description, edits, expected);
      showMap();
      offerFiles(['scenario.yaml']);
      break;
    case 'progress':
      results.show(reply.progress);
      if (reply.progress.done === reply.progress.replicates) offerFiles(FILES);
      break;
    case 'problem':
      showProblem(reply.message);
      if (reply.isOpen) controls.show(description, edits);
      else showDescription(undefined);
      results.show(undefined);
      results.markStale('Not run');
      document.body.dataset.state = 'refused';
      break;
    case 'file':
      download(reply.name, reply.contents);
  }
}

function showDescription(opened: Description | undefined): void {
  const model = opened?.isStatic ? 'Static population' : 'Age-structured population';
  element('name').textContent = opened?.name ?? sources.current.path;
  element('model').textContent = opened
    ? `${model}, ${opened.layout.boxes.length} ${opened.layout.kind === 'cells' ? 'cells' : 'boxes'}`
    : '';
  element('layout-note').textContent = opened ? layoutNote(opened.layout) : '';
  element('warnings').replaceChildren(...(opened?.warnings ?? []).map((warning) => create('p', '', warning)));
  controls.show(opened, edits);
}

function showMap(layer?: 'releases' | 'effort'): void {
  map.show(description && expected && { layout: description.layout, expected, edits, isPlanned }, layer);
}

function showProblem(message: string): void {
  element('problem').textContent = message;
}

function offerFiles(names: readonly FileName[]): void {
  for (const name of FILES) element<HTMLButtonElement>(`save-${name}`).disabled = !names.includes(name);
}

for (const name of FILES) element(`save-${name}`).onclick = () => client.save(name);
element('reset').onclick = () => {
  edits = {};
  run();
};
const asked = new URLSearchParams(location.search).get('backend');
backend.value = PAGE_BACKENDS.find((name) => name === asked) ?? 'auto';
backend.onchange = run;
openSource();
