import { InputError, type Place, type Problem } from '../../input/errors.js';
import { Block, type Table } from './block.js';
import type { Line } from './lines.js';

/** The kind of block that a subcommand can declare in line, where that is not its own name. */
const KINDS = new Map(
  Object.entries({
    processes: 'process',
    time_steps: 'time_step',
    initialisation_phases: 'initialisation_phase',
    age_lengths: 'age_length',
    selectivities: 'selectivity',
    tagged_selectivities: 'selectivity',
    relative_m_by_age: 'selectivity',
    initial_mortality_selectivity: 'selectivity',
    ssb: 'derived_quantity',
  }),
);

/** The blocks of a configuration, in order. What is wrong with its layout is added to `problems`. */
export function parseBlocks(lines: readonly Line[], problems: Problem[]): Block[] {
  const blocks: Block[] = [];
  const inLine: Block[] = [];
  const complain = (place: Place, message: string, remedy: string): void =>
    void problems.push({ ...place, message, remedy });
  let table: Table | undefined;

  for (const { words, place } of lines) {
    const [key, rest] = [words[0].toLowerCase(), words.slice(1)];
    const block = blocks.at(-1);
    if (key.startsWith('@')) {
      table = undefined;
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
      const name = rest.join(' ').toLowerCase();
      if (block.tables.has(name)) complain(place, `${block.title} has a second table ${name}`, 'Keep one');
      block.tables.set(name, (table = { place, rows: [] }));
    } else if (table) {
      table.rows.push({ words, place });
    } else {
      if (block.has(key)) complain(place, `${block.title} gives ${key} twice`, 'Keep one');
      block.entries.set(key, { words: withoutDeclarations(block, key, { words: rest, place }, inLine), place });
    }
  }
  return [...blocks, ...inLine];
}

/** Turns each `label=[type=constant; c=1]`, with or without its label, into a block, and leaves a label in its place. */
function withoutDeclarations(owner: Block, key: string, { words, place }: Line, declared: Block[]): readonly string[] {
  const text = words.join(' ');
  if (!text.includes('[') || !text.includes('=')) return words;
  let count = 0;
  const labelled = text.replace(
    /(?<=^| )(?:([^ =[\]]+)=)?\[([^[\]]*)\]/g,
    (_, own: string | undefined, body: string) => {
      const block = new Block(KINDS.get(key) ?? key, own ?? `${owner.label || owner.kind}.${key}.${++count}`, place);
      for (const part of body.split(';').filter((each) => each.trim())) {
        const [name, ...values] = part.trim().replace('=', ' ').split(/ +/);
        block.entries.set(name.toLowerCase(), { words: values, place });
      }
      declared.push(block);
      return block.label;
    },
  );
  return labelled.split(' ');
}
