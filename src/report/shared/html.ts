/** Markup that is safe to put in a page. `String(markup)` gives its text. */
class Html {
  readonly #markup: string;

  constructor(markup: string) {
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }
}
export type { Html };

/** Text and numbers are escaped, lists are joined, and `false`, `null` and `undefined` leave nothing. */
export type Content = Html | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Safe between tags and in quoted attributes, of HTML and XML. Characters that XML forbids become spaces. */
export function escapeText(text: string): string {
  return text.replace(/[&<>"'\ufffe\uffff]|(?![\t\n\r])\p{Cc}/gu, (character) => ENTITIES[character] ?? ' ');
}

/** A template in which whatever is put in stays text, unless it is itself `Html`. */
export function html(parts: TemplateStringsArray, ...contents: readonly Content[]): Html {
  return new Html(parts.map((part, index) => part + markupOf(contents[index])).join(''));
}

/** For markup that this program wrote, such as a style sheet. Never for a user's text. */
export function trustedMarkup(markup: string): Html {
  return new Html(markup);
}

function markupOf(content: Content): string {
  if (content instanceof Html) return String(content);
  if (Array.isArray(content)) return content.map(markupOf).join('');
  return content === false || content === null || content === undefined ? '' : escapeText(String(content));
}

/** A column of `textTable` is also one of these. */
export interface HtmlColumn<Row> {
  readonly title: string;
  readonly cell: (row: Row) => Content;
  /** Numbers go on the right, which is the default. */
  readonly align?: 'left' | 'right';
}

export function htmlTable<Row>(columns: readonly HtmlColumn<Row>[], rows: readonly Row[], caption?: string): Html {
  const heads = columns.map(({ title, align = 'right' }) => html`<th scope="col" class="${align}">${title}</th>`);
  const cellsOf = (row: Row): Html[] =>
    columns.map(({ cell, align = 'right' }) => html`<td class="${align}">${cell(row)}</td>`);
  // prettier-ignore
  return html`<div class="table"><table>${caption && html`<caption>${caption}</caption>`}
<thead><tr>${heads}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${cellsOf(row)}</tr>\n`)}</tbody></table></div>`;
}
