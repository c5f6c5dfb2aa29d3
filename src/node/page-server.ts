import { once } from 'node:events';
import { type IncomingMessage, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError } from '../input/errors.js';
import { PAGE_FILES, type PageFile, pageFile } from './page-files.js';

const HOST = '127.0.0.1';
const TYPES: Partial<Record<PageFile, string>> = {
  'index.html': 'text/html',
  'page.js': 'text/javascript',
  'page.css': 'text/css',
};
const HEADERS = {
  'Cache-Control': 'no-store',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
};

interface Answer {
  readonly status: number;
  readonly body: string;
  readonly type?: string;
}

/** Serves the page until the process ends, and gives its address. No part of a request is ever used as a path. */
export async function servePage(port: number, scenario?: string): Promise<string> {
  const server = createServer(async (request, response) => {
    const failure = (error: Error): Answer => ({ status: 500, body: error.message });
    const { status, body, type = 'text/plain' } = await answer(request, scenario).catch(failure);
    response.writeHead(status, { ...HEADERS, Allow: 'GET, HEAD', 'Content-Type': `${type}; charset=utf-8` }).end(body);
  });
  await once(server.listen(port, HOST), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    const message = code === 'EADDRINUSE' ? `port ${port} is in use` : `port ${port} cannot be opened (${code})`;
    throw new InputError({ field: '--port', message, remedy: 'Choose another, or leave it out for any free one' });
  });
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}

async function answer({ method, url = '', headers }: IncomingMessage, scenario?: string): Promise<Answer> {
  // Another site could point a name of its own at this machine, and so read the scenario. Any port may be a tunnel's.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? '')) {
    return { status: 403, body: `Open this page as ${HOST} or localhost.` };
  }
  if (method !== 'GET' && method !== 'HEAD') return { status: 405, body: 'This page can only be read.' };
  const [path] = url.split('?');
  const name = path === '/' ? 'index.html' : PAGE_FILES.find((file) => path === `/${file}`);
  if (!name) return { status: 404, body: 'There is no such page.' };
  return { status: 200, body: await pageFile(name, scenario), type: TYPES[name] };
}
