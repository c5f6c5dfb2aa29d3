import { InvalidArgumentError } from 'commander';

/** A parser for a flag that names a folder. An empty name is usually a shell variable that was not set. */
export function folderName(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('Name a folder.');
  return text;
}
