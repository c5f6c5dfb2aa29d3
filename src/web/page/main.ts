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
import { History, isSame } from './history.js';
import { MapView } from './map-view.js';
import { ResultsView } from './results-view.js';
import { Sources } from './sources.js';

const FILES: readonly FileName[] = ['scenario.yaml', 'summary.csv', 'replicates.csv'];

let history = new History();
/** The last wish that gave results, to which the page returns from one that cannot be run. */
let accepted: { readonly edits: Edits; readonly backend: string };
let description: Description | undefined;
let expected: ExpectedByBox | undefined;
let isPlanned = false;

const client = new Client(hear);
const sources = new Sources(openSource, showProblem);
const controls = new Controls(edit);
const map = new MapView(edit);
const results = new ResultsView(() => [description?.name, changesInWords()].filter(Boolean).join(', changed: '));
const backend = element<HTMLSelectElement>('backend');

function openSource(): void {
  [history, description, expected] = [new History(), undefined, undefined];
  accepted = { edits: history.edits, backend: backend.value };
  element('warnings').replaceChildren();
  run();
  showMap();
}

function edit(change: Edits, continues = false): void {
  history.go({ ...history.edits, ...change }, continues);
  run();
  const placed = (['releases', 'effort'] as const).find((layer) => layer in change);
  if (placed) showMap(placed);
}

function run(notice = ''): void {
  isPlanned = false;
  showProblem(notice);
  client.run({ source: sources.current, edits: history.edits, backend: backend.value as PageBackend });
  results.markStale('Starting');
  showSettings();
  offerFiles([]);
}

/** Whether there was a change to take back. */
function takeBack(cause: string): boolean {
  const { edits } = history;
  if (isSame(edits, accepted.edits) && backend.value === accepted.backend) return false;
  const isOfEffort = edits.effort !== accepted.edits.effort || edits.effortScale !== accepted.edits.effortScale;
  history.retract(accepted.edits);
  backend.value = accepted.backend;
  run(`That change was taken back: ${cause}.${isOfEffort ? ' Use less effort, or spread it over more boxes.' : ''}`);
  return true;
}

function undo(): void {
  if (history.undo()) run();
}

function hear(reply: Reply): void {
  switch (reply.kind) {
    case 'opened':
      if (!description) showDescription((description = reply.description));
      break;
    case 'planned':
      [expected, isPlanned] = [reply.expected, true];
      showSettings();
      showMap();
      offerFiles(['scenario.yaml']);
      break;
    case 'progress':
      accepted = { edits: history.edits, backend: backend.value };
      results.show(reply.progress);
      if (reply.progress.done === reply.progress.replicates) offerFiles(FILES);
      break;
    case 'problem':
      if (reply.isOpen && takeBack(reply.cause ?? reply.message)) break;
      showProblem(reply.message);
      if (!reply.isOpen) showDescription((description = undefined));
      results.show(undefined);
      results.markStale('Not run');
      document.body.dataset.state = 'refused';
      break;
    case 'file':
      download(reply.name, reply.contents);
  }
}

function showDescription(opened: Description | undefined): void {
  element('layout-note').textContent = opened ? layoutNote(opened.layout) : '';
  element('warnings').replaceChildren(...(opened?.warnings ?? []).map((warning) => create('p', '', warning)));
  showSettings();
}

function showSettings(): void {
  controls.show(description, history.edits, expected);
  element<HTMLButtonElement>('undo').disabled = !history.canUndo;
  element<HTMLButtonElement>('reset').disabled = isSame(history.edits, {});
  // A scenario's name may say where its tags go, so the changes take its place.
  const changes = changesInWords();
  const title = changes.replace(/^./, (first) => first.toUpperCase()) || (description?.name ?? sources.current.path);
  Object.assign(element('name'), { textContent: title, title });
  element('model').textContent = changes ? `Changed from ${description?.name}` : modelInWords();
}

function changesInWords(): string {
  return editsInWords(history.edits).join('; ');
}

function modelInWords(): string {
  if (!description) return '';
  const { isStatic, layout } = description;
  const model = isStatic ? 'Static' : 'Age-structured';
  return `${model} population, ${layout.boxes.length} ${layout.kind === 'cells' ? 'cells' : 'boxes'}`;
}

function showMap(layer?: 'releases' | 'effort'): void {
  const { edits } = history;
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
  history.go({});
  run();
};
element('undo').onclick = undo;
document.onkeydown = (event) => {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type === 'number';
  if (event.key !== 'z' || !(event.ctrlKey || event.metaKey) || isTyping) return;
  event.preventDefault();
  undo();
};
const asked = new URLSearchParams(location.search).get('backend');
backend.value = PAGE_BACKENDS.find((name) => name === asked) ?? 'auto';
backend.onchange = () => run();
openSource();
