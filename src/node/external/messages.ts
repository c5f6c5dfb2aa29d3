// What both ends of the relay know of the protocol, which docs/external.md gives in full.

/** Fields may be added within a version. A change to the meaning of one is a new version. */
export const PROTOCOL = 1;

const LONGEST_STATUS = 300;

/** Text of the program's, fit to be a status: one short line. */
export function oneLine(text: string): string {
  const line = text
    .slice(0, 10 * LONGEST_STATUS)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  return line.length > LONGEST_STATUS ? `${[...line].slice(0, LONGEST_STATUS - 3).join('')}...` : line;
}

export function failure(kind: 'error' | 'crashed' | 'bad_reply' | 'timeout', message: string): { failure: string } {
  return { failure: oneLine(`${kind}: ${message}`) };
}

/** The JSON object that a line holds, if it holds one. Python's NaN and Infinity are read as R spells them. */
export function objectIn(line: string): Record<string, unknown> | undefined {
  if (!line.startsWith('{')) return undefined;
  const parsed = (text: string): Record<string, unknown> | undefined => {
    try {
      return JSON.parse(text);
    } catch {
      return undefined;
    }
  };
  const spelt = (token: string): string => (token.startsWith('"') ? token : `"${token.replace('inity', '')}"`);
  return parsed(line) ?? parsed(line.replace(/"[^"\\]*(?:\\.[^"\\]*)*(?:"|$)|NaN|-?Infinity/g, spelt));
}
