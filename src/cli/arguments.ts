// Parsers of flags' values, one for each kind. Commander shows a refusal beside the flag's name.
import { InvalidArgumentError } from 'commander';

type Parser<Value> = (text: string) => Value;

export function numberWhere(isAllowed: (value: number) => boolean, remedy: string): Parser<number> {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (Number.isFinite(value) && isAllowed(value)) return value;
    throw new InvalidArgumentError(remedy);
  };
}

export function wholeNumber(least: number, most: number): Parser<number> {
  const isAllowed = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  return numberWhere(isAllowed, `Give a whole number from ${least} to ${most}.`);
}

export function realNumber(least: number, most: number): Parser<number> {
  return numberWhere((value) => value >= least && value <= most, `Give a number from ${least} to ${most}.`);
}

/** Whole numbers in order, written as `3-7` or `3:7`. A lone number is both the first and the last. */
export function rangeWhere(
  isAllowed: (first: number, last: number) => boolean,
  remedy: string,
): Parser<[first: number, last: number]> {
  return (text) => {
    const [, from, to = from] = /^(\d+)(?:[-:](\d+))?$/.exec(text.trim()) ?? [];
    const [first, last] = [Number(from), Number(to)];
    if (first <= last && isAllowed(first, last)) return [first, last];
    throw new InvalidArgumentError(remedy);
  };
}

export function matching(pattern: RegExp, remedy: string): Parser<string> {
  return (text) => {
    if (pattern.test(text)) return text;
    throw new InvalidArgumentError(remedy);
  };
}

/** An empty name is usually a shell variable that was not set. */
export function folderName(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('Name a folder.');
  return text;
}

/** The closing part of a command's --help. */
export function examples(...commands: string[]): string {
  return `\nExample${commands.length > 1 ? 's' : ''}:\n${commands.map((command) => `  ${command}`).join('\n')}`;
}
