import { max } from 'd3';
import { boxMap } from '../shared/box-map/chart.js';
import { boxLayout, layoutNote } from '../shared/box-map/layout.js';
import { type Content, html } from '../shared/html.js';
import { type Draft, HALF_WIDTH } from './draft.js';

/** The boxes coloured by fish, tags and effort on one scale, and by tags for each fish. */
export function maps({ results: { boxes }, show }: Draft): Content {
  if (boxes.length < 2) return false;
  const layout = boxLayout({
    boxes,
    network: { neighbours: boxes.map(({ neighbours }) => neighbours), layout: boxes[0].isCell && 'cells' },
  });
  const most = 100 * (max(boxes, ({ fish, tags, effort }) => Math.max(fish, tags, effort)) ?? 1);
  const mapOf = (kind: 'fish' | 'tags' | 'effort', title: string): Content => {
    const shares = boxes.map((box) => 100 * box[kind]);
    return show(`map-${kind}`, boxMap(layout, shares, { title, label: '% of the total', most, width: HALF_WIDTH }));
  };
  const tagsPerFish = boxes.map(({ tags, fish }) => (fish > 0 ? tags / fish : 0));
  const heading = { title: 'Tags released for each fish', label: 'Times the average', width: HALF_WIDTH };
  return html`<p>
      The estimators assume that a tagged fish is as likely to be caught as any other. They come out too low where
      fishing is heaviest in the boxes with most tags for each fish, and too high where it avoids them.
    </p>
    <div class="columns">
      ${mapOf('fish', 'Fish')}${mapOf('tags', 'Tags released')}${mapOf('effort', 'Fishing effort')}
      ${show('map-tags-per-fish', boxMap(layout, tagsPerFish, heading))}
    </div>
    <p class="note">As planned, over all years. White is none. ${layoutNote(layout)}</p>`;
}
