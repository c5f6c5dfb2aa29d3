import { join } from 'node:path';
import { Command, Option } from 'commander';
import { describeProblem } from '../../input/errors.js';
import { disk } from '../../node/disk.js';
import { writeNewFiles } from '../../node/output-folder.js';
import { examples, folderName, wholeNumber } from '../arguments.js';
import { warn } from '../output.js';

interface Flags {
  readonly port?: number;
  readonly out?: string;
}

export const command = new Command('explore')
  .description('Serve a page on which to change the tagging and watch the bias move')
  .argument('[file]', 'a scenario (default: South Georgia)')
  .option('--port <n>', 'on 127.0.0.1 (default: any free one)', wholeNumber(0, 65_535))
  .addOption(
    new Option('--out <folder>', 'write the page there as static files, with the scenario in it, and stop')
      .argParser(folderName)
      .conflicts('port'),
  )
  .addHelpText('after', examples('isobath explore my-fishery.yaml', 'isobath explore my-fishery.yaml --out site'))
  .action(explore);

async function explore(file: string | undefined, { port = 0, out }: Flags): Promise<void> {
  const { PAGE_FILES, pageFile } = await import('../../node/page-files.js');
  if (file !== undefined) {
    const { loadForPage } = await import('../../web/load.js');
    (await loadForPage(disk, file)).warnings.map(describeProblem).forEach(warn);
  }
  if (out !== undefined) {
    const files = await Promise.all(PAGE_FILES.map(async (name) => [name, await pageFile(name, file)]));
    writeNewFiles(out, Object.fromEntries(files));
    return console.log(join(out, 'index.html'));
  }
  await pageFile('index.html');
  const { servePage } = await import('../../node/page-server.js');
  console.log(await servePage(port, file));
  console.error('Open that address in a browser. Ctrl-C stops the server.');
}
