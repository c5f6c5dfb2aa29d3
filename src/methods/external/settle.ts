// Makes an outside estimator ready to run: is it allowed, what is it made of, and what does it estimate?
import { type Target, located } from '../../estimate/estimator.js';
import { digestOf } from '../../input/digest.js';
import { InputError, type Problem } from '../../input/errors.js';
import type { Commands, Files } from '../../input/files.js';
import { suggest } from '../../input/nearest.js';
import { type KeyPath, type Settings, refuse, settingsAt } from '../../input/settings.js';
import type { Context } from '../../observations/assumptions.js';
import type { Observations } from '../../observations/observations.js';
import type { EstimatorChoice } from '../choices.js';
import { type Program, loadExternal, untriedTargets } from './method.js';
import type { ExternalOptions } from './options.js';
import { type Launch, NOT_ALLOWED, NOT_IN_PAGE, type Runner, type Source, loadRunner } from './program.js';

export interface Setting {
  readonly files: Files;
  readonly context: Context;
  /** Data to try the program on, until it gives an answer. `byBox` asks for the recaptures by box. */
  trials(byBox: boolean): Iterable<Observations>;
  warn(problem: Problem): void;
}

type Learnt = Pick<Program, 'tables' | 'targets' | 'isExact'>;

/** One trial serves all the scenarios of a study that share the estimator and the calendar. */
const trialsMade = new WeakMap<Commands, Map<string, Learnt>>();

/** A study's hash is of its JSON. That has what the program is made of, and not where it lies. */
class SettledProgram {
  constructor(
    program: Program,
    private readonly digests: readonly string[],
  ) {
    Object.assign(this, program);
  }

  toJSON(this: SettledProgram & Program): unknown {
    return [this.digests, this.tables, this.targets];
  }
}

/** `choice`, which is written at `path`, with its `Program` among its options if it is to be run. */
export async function settle(
  whole: Settings,
  path: KeyPath,
  choice: EstimatorChoice,
  setting: Setting,
): Promise<EstimatorChoice> {
  const { files, context } = setting;
  const { commands } = files;
  const settings = settingsAt(whole, path, choice.options);
  if (!commands) refuse(settings, ['command'], ...NOT_IN_PAGE);
  const { file } = settings.placeOf(['command']);
  if (commands.policy === 'refuse' || (commands.onlyIn ?? file) !== file) refuse(settings, ['command'], ...NOT_ALLOWED);
  const options = choice.options as ExternalOptions;
  const external = await loadExternal();
  located(settings, [], () => external.create(options, context));
  const { named, listed } = await sourcesOf(files, settings, options);
  const runner = commands.policy === 'run' ? await loadRunner() : undefined;
  if (!runner) return choice;

  const launch: Launch = {
    command: options.command,
    folder: files.resolve(file, '.'),
    sources: [...named.slice(0, 1), ...listed],
    timeoutSeconds: options.timeout_seconds,
  };
  const { years, recaptureYears, assumptions } = context;
  const key = JSON.stringify([launch, options, years, recaptureYears, assumptions.stock !== undefined]);
  const made = trialsMade.get(commands) ?? new Map<string, Learnt>();
  const learnt = made.get(key) ?? tryOut(runner, launch, settings, options, setting);
  trialsMade.set(commands, made.set(key, learnt));
  const digests = [...named, ...listed].map(({ digest }) => digest);
  return { ...choice, options: { ...options, program: new SettledProgram({ launch, years, ...learnt }, digests) } };
}

/** The words of the command that are files, but for an installed interpreter; and those under `files`. */
async function sourcesOf(
  files: Files,
  settings: Settings,
  { command: [program, ...words], files: others }: ExternalOptions,
): Promise<Record<'named' | 'listed', Source[]>> {
  const read = async (key: string, name: string): Promise<Source | InputError> => {
    const path = files.resolve(settings.placeOf([key]).file, name);
    try {
      return { path, digest: await digestOf(await files.read(path)) };
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const existing = async (names: readonly string[]): Promise<Source[]> =>
    (await Promise.all(names.map((name) => read('command', name)))).flatMap((each) => ('digest' in each ? each : []));

  if ([program, ...words].some((word) => word.includes('\0')) || program === '')
    refuse(settings, ['command'], 'this is not a command', 'Write a list such as [Rscript, mine.R]');
  const scripts = await existing(words.map((word) => word.replace(/^--?[\w-]+=/, '')));
  const isInterpreter = !/[\\/]/.test(program) || (scripts.length > 0 && /^([A-Za-z]:)?[\\/]/.test(program));
  const listed = (await Promise.all(others.map((name) => read('files', name)))).map((source, index) => {
    if ('digest' in source) return source;
    const [{ file, message, remedy }] = source.problems;
    return refuse(settings, ['files', index], `${file}: ${message}`, remedy);
  });
  return { named: [...(isInterpreter ? [] : await existing([program])), ...scripts], listed };
}

function tryOut(
  runner: Runner,
  launch: Launch,
  settings: Settings,
  options: ExternalOptions,
  { context, trials, warn }: Setting,
): Learnt {
  const greeting = runner.greet(launch);
  if ('failure' in greeting) {
    const remedy = 'Check the command, word by word, and that the program speaks as docs/external.md says';
    refuse(settings, ['command'], `the program did not start (${greeting.failure})`, remedy);
  }
  const { tables } = greeting;
  const { quantities, years } = options;
  const declared = { tables, targets: untriedTargets(options, context), isExact: false };
  if (years && !context.years.some((year) => year >= years[0] && year <= years[1])) {
    const remedy = `Use years from ${context.years[0]} to ${context.years.at(-1)}`;
    refuse(settings, ['years'], 'none of these is a year of the data', remedy);
  }
  if (quantities && years) return declared;

  let failure = 'it gave no rows';
  for (const observations of trials(tables.includes('recaptures_by_box'))) {
    const answer = runner.ask(launch, { options, tables, context, observations });
    if ('failure' in answer) failure = answer.failure;
    if ('failure' in answer || answer.rows.length === 0) continue;
    if (answer.unread.length > 0) {
      const message = `the program's rows have fields that are not read: ${answer.unread.join(', ')}`;
      warn({
        ...settings.placeOf([]),
        message,
        remedy: 'Ours are quantity, year, estimate, se, lower, upper and status',
      });
    }
    return { tables, targets: chosenFrom(answer.rows, settings, options), isExact: !quantities && !years };
  }
  warn({
    ...settings.placeOf([]),
    message: `every trial of the program failed (${failure}), so what it estimates is a guess`,
    remedy: 'Mend the program, or give the options quantities and years',
  });
  return declared;
}

/** In the order of the quantities' first rows, and then by year. */
function chosenFrom(rows: readonly Target[], settings: Settings, { quantities, years }: ExternalOptions): Target[] {
  const given = [...new Set(rows.map(({ quantity }) => quantity))];
  quantities?.forEach((name, index) => {
    if (!given.includes(name))
      refuse(settings, ['quantities', index], `the program does not give "${name}"`, suggest(name, given));
  });
  const targets = [...new Set(quantities ?? given)].flatMap((name) =>
    rows
      .filter(
        ({ quantity, year }) =>
          quantity === name && (!years || year === null || (year >= years[0] && year <= years[1])),
      )
      .map(({ quantity, year }) => ({ quantity, year }))
      .sort((a, b) => (a.year ?? 0) - (b.year ?? 0)),
  );
  if (targets.length === 0) refuse(settings, ['years'], 'the program gives nothing for these', 'Choose other years');
  return targets;
}
