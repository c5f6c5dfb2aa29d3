import { InputError, type Place, type Problem } from '../../input/errors.js';
import { Block, type Table } from './block.js';
import type { Line } from './lines.js';

/** The blocks of a configuration, in order. */
export function parseBlocks(lines: readonly Line[]): Block[] {
  const blocks: Block[] = [];
  const problems: Problem[] = [];
  const complain = (place: Place, message: string, remedy: string): void =>
    void problems.push({ ...place, message, remedy });
  let table: Table | undefined;
  const closeTable = (): void => {
    if (table) complain(table.place, 'this table never ends', 'Close it with end_table');
    table = undefined;
  };

  for (const { words, place } of lines) {
    const [key, rest] = [words[0].toLowerCase(), words.slice(1)];
    const block = blocks.at(-1);
    if (key.startsWith('@')) {
      closeTable();
      if (rest.length > 1)
        complain(
          place,
          'a block has one label at most',
          'Take the spaces out of it, and start each subcommand on a new line',
        );
      blocks.push(new Block(key.slice(1), rest[0] ?? '', place));
    } else if (!block) {
      throw new InputError({
        ...place,
        message: 'this comes before the first block',
        remedy: 'Start a Casal2 file with a block, such as @model, or with !include',
      });
    } else if (key === 'end_table') {
      if (!table) complain(place, 'no table is open', 'Start the table with a line such as "table obs"');
      table = undefined;
    } else if (key === 'table') {
      closeTable();
      const name = rest.join(' ').toLowerCase();
      if (block.tables.has(name)) complain(place, `${block.title} has a second table ${name}`, 'Keep one');
      block.tables.set(name, (table = { place, rows: [] }));
    } else if (table) {
      table.rows.push({ words, place });
    } else {
      if (block.has(key)) complain(place, `${block.title} gives ${key} twice`, 'Keep one');
      block.entries.set(key, { words: rest, place });
    }
  }
  closeTable();
  if (problems.length > 0) throw new InputError(problems);
  return blocks;
}
