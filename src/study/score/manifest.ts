import { FORMAT_VERSION, type Outline, type Run, benchArguments, shardName } from '../set-up/outline.js';
import { shellCommand } from '../set-up/shell.js';
import type { Manifest, StudyDescription, StudyResults } from './results.js';
import type { Scorer } from './scorer.js';

/** A finished study's scores, with its manifest and the command that runs it again. */
export function resultsOf<Scores>(
  outline: Outline,
  scorer: Scorer & { results(): Scores },
  run: Run,
): StudyDescription & Pick<StudyResults, 'manifest' | 'command'> & Scores {
  const { version, backend, backend_reason, adapter, threads } = run;
  const { name, factors, boxes, settings, seed, replicates, targetMcse, shard } = outline;
  const manifest: Manifest = {
    format_version: FORMAT_VERSION,
    version,
    seed,
    replicates,
    backend,
    ...(backend_reason !== undefined && { backend_reason }),
    ...(adapter !== undefined && { adapter }),
    threads,
    inputs_hash: outline.inputsHash,
    ...(targetMcse !== undefined && { target_mcse: targetMcse }),
    ...(shard && { shard: shardName(shard) }),
    ...(scorer.missing.length > 0 && { missing: scorer.missing }),
  };
  const command = shellCommand(['isobath', ...benchArguments(outline, backend)]);
  return { name, factors, boxes, settings, manifest, command, ...scorer.results() };
}
