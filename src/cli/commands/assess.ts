import { Command } from 'commander';
import { describeProblem } from '../../input/errors.js';
import { disk } from '../../node/disk.js';
import { writeNewFiles } from '../../node/output-folder.js';
import { assessmentText } from '../../report/assessment/text.js';
import { examples } from '../arguments.js';
import { printJson, warn } from '../output.js';

interface Options {
  readonly out?: string;
  readonly json?: boolean;
}

export const command = new Command('assess')
  .description('run the estimators on real data')
  .argument('<file>', 'an assessment: a YAML file that names the tables and the estimators')
  .option('--out <folder>', 'write estimates.csv, charts and report.html there')
  .option('--json', 'print the estimates as one JSON document')
  .addHelpText('after', examples('isobath assess scenarios/subarea-48.4/chapman.yaml --out results'))
  .action(assess);

async function assess(file: string, { out, json }: Options): Promise<void> {
  const { loadAssessment, runAssessment } = await import('../../assess/assessment.js');
  const assessment = await loadAssessment(disk, file);
  for (const problem of assessment.warnings) warn(describeProblem(problem));
  const estimates = runAssessment(assessment);

  if (out !== undefined) {
    const { assessmentFiles } = await import('../../report/assessment/files.js');
    writeNewFiles(out, assessmentFiles(assessment, estimates));
  }
  if (json) printJson({ estimates });
  else console.log(assessmentText(assessment, estimates));
}
