// Short statements about an input file, set out as two columns.
import { printable } from '../shared/text-table.js';

export type Fact = readonly [subject: string, text: string];

export function factsText(facts: readonly Fact[]): string {
  const width = Math.max(...facts.map(([subject]) => subject.length));
  return facts.map(([subject, text]) => printable(`${subject.padEnd(width)}  ${text}`)).join('\n');
}

/** Those of the parts that are text. */
export function listed(parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(', ');
}

/** Ascending years, with their number where some between are missing. */
export function spanOf(years: readonly number[]): string {
  const [first, last] = [years[0], years[years.length - 1]];
  if (first === last) return String(first);
  return `${years.length <= last - first ? `${years.length} years from ` : ''}${first} to ${last}`;
}
