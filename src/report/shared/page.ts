import { COLOURS, FONT } from './charts/theme.js';
import { type Content, html, trustedMarkup } from './html.js';

const STYLE = `
body { max-width: 62rem; margin: 2.5rem auto; padding: 0 1.25rem; font: 15px/1.5 ${FONT}; color: ${COLOURS.ink}; background: white; }
h1 { font-size: 1.7rem; line-height: 1.2; margin: 0 0 0.5rem; }
h2 { font-size: 1.2rem; margin: 2.4rem 0 0.6rem; padding-top: 0.8rem; border-top: 1px solid ${COLOURS.faint}; }
h3 { font-size: 1rem; margin: 1.5rem 0 0.4rem; }
h1, h2, h3, p, li { overflow-wrap: anywhere; }
p, li, figcaption { max-width: 46rem; }
.finding { font-size: 1.15rem; padding-left: 1rem; border-left: 4px solid ${COLOURS.blue}; }
.warning { padding-left: 1rem; border-left: 4px solid ${COLOURS.vermilion}; }
.note, figcaption { color: ${COLOURS.muted}; font-size: 0.9rem; }
nav { margin: 1.5rem 0; font-size: 0.95rem; }
nav ol { margin: 0.3rem 0; padding: 0; list-style-position: inside; columns: 18rem; }
nav li { break-inside: avoid; }
a { color: ${COLOURS.blue}; }
figure { margin: 1.25rem 0; }
figure svg { display: block; max-width: 100%; height: auto; }
figcaption { margin: 0.25rem 8px; }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); gap: 0 1.5rem; }
.table { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
caption { text-align: left; font-weight: bold; padding-bottom: 0.3rem; }
th, td { padding: 0.2rem 0.6rem; vertical-align: top; border-bottom: 1px solid ${COLOURS.faint}; }
th { vertical-align: bottom; border-bottom-color: ${COLOURS.ink}; }
.left { text-align: left; }
.right { text-align: right; }
td.right { white-space: nowrap; }
pre, code { font: 0.85rem/1.4 ui-monospace, Menlo, Consolas, monospace; }
pre { padding: 0.75rem; background: #f4f6f8; white-space: pre-wrap; overflow-wrap: anywhere; }
@media print {
  body { max-width: none; margin: 0; font-size: 10.5pt; }
  h2, h3, caption { break-after: avoid; }
  figure, tr { break-inside: avoid; }
  .table { overflow: visible; }
  table { font-size: 8.5pt; }
}`;

const FEWEST_SECTIONS_LISTED = 4;

/** A long report's contents go after its opening. Users' text is escaped by now, so every `<h2>` is one of ours. */
function withContents(body: Content): Content {
  const titles: string[] = [];
  const markup = String(html`${body}`).replace(
    /<h2>(.*?)<\/h2>/gs,
    (_, title: string) => `<h2 id="section-${titles.push(title)}">${title}</h2>`,
  );
  if (titles.length < FEWEST_SECTIONS_LISTED) return body;
  const links = titles.map((title, index) => `<li><a href="#section-${index + 1}">${title}</a></li>`);
  const contents = `<nav aria-label="Contents"><strong>Contents</strong><ol>${links.join('')}</ol></nav>`;
  const first = markup.indexOf('<h2 id="section-1">');
  return trustedMarkup(markup.slice(0, first) + contents + markup.slice(first));
}

/** A whole report in one file, headed by its title. Its policy lets it run no script and request nothing. */
export function htmlPage(title: string, body: Content): string {
  // prettier-ignore
  return String(html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${trustedMarkup(STYLE)}</style>
</head>
<body><main>
<h1>${title}</h1>
${withContents(body)}
</main></body>
</html>
`);
}
