import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../input/errors.js';
import { VERSION } from '../node/version.js';
import { writeError } from '../node/write-error.js';
import { bundledIfAbsent, explainWrongKind } from './input-file.js';

const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;

/** Each file of commands/ is one subcommand. Only the one asked for is loaded, to start quickly. */
async function loadCommands(folder: URL, requested: string | undefined): Promise<Command[]> {
  const names = readdirSync(folder)
    .filter((file) => /^\w+\.js$/.test(file))
    .map((file) => basename(file, '.js'));
  const needed = requested !== undefined && names.includes(requested) ? [requested] : names.sort();
  return Promise.all(needed.map(async (name) => (await import(new URL(`${name}.js`, folder).href)).command));
}

function throwInsteadOfExiting(command: Command): void {
  command.exitOverride().showHelpAfterError('(add --help for usage)');
  command.commands.forEach(throwInsteadOfExiting);
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  if (error instanceof InputError) {
    console.error(error.message);
    return EXIT_BAD_INPUT;
  }
  console.error(process.env.ISOBATH_DEBUG ? error : `isobath: ${messageOf(error)}`);
  return EXIT_FAILURE;
}

export async function runProgram(commands: URL): Promise<void> {
  // A reader such as `head` may close the pipe early, which is no failure of ours.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? 0 : report(writeError('standard output', error))),
  );

  let given: { command: string; file: string } | undefined;
  try {
    const program = new Command('isobath')
      .description('How wrong will a tag-based estimate of a fish stock be, and which tagging programme would mend it?')
      .version(VERSION);
    for (const command of await loadCommands(commands, process.argv[2])) program.addCommand(command);
    throwInsteadOfExiting(program);
    program.hook('preAction', (_, command) => {
      const [file] = command.processedArgs;
      if (typeof file !== 'string' || command.registeredArguments[0].name() !== 'file') return;
      given = { command: command.name(), file: (command.processedArgs[0] = bundledIfAbsent(file)) };
    });
    await program.parseAsync();
  } catch (error) {
    process.exitCode = report(given ? await explainWrongKind(error, given.command, given.file) : error);
  }
}
