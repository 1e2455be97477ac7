import { statfs } from 'node:fs/promises';
import { release, type } from 'node:os';
import { problemOf } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import { codeOf, whyUnwritable } from '../../disk';
import { listPorts } from '../../links/ports';
import type { Services } from '../api/handler';
import { describeConnection } from './events';

/** Plain text, so that the person can read what they are about to send. */
export async function diagnosticsOf({ about, clock, connections, log }: Services): Promise<string> {
  const { node, electron } = process.versions;
  const free = await statfs(about.home).then(({ bavail, bsize }) => `${formatBytes(bavail * bsize)} free`, codeOf);
  const ports = await listPorts().then(
    (found) => found.map(({ path, description, adapter }) => [path, description, adapter].filter(Boolean).join(', ')),
    (error: unknown) => [`They cannot be listed: ${problemOf(error).message}`],
  );
  const section = (title: string, lines: string[]): string =>
    `\n## ${title}\n${lines.length > 0 ? lines.join('\n') : 'None.'}\n`;
  return [
    `# Craftport diagnostics, format 1: ${new Date(clock.now()).toISOString()}\n`,
    section('Program', [
      `Craftport ${about.version}, ${about.host}`,
      `Node ${node}${electron ? `, Electron ${electron}` : ''}`,
      `${type()} ${release()}, ${process.arch}`,
      `Memory in use: ${formatBytes(process.memoryUsage.rss())}`,
      `Data folder: ${about.home} (${free}; ${whyUnwritable(about.home) ?? 'writable'})`,
    ]),
    section('Serial ports', ports),
    section(
      'Connections',
      connections.all.map(({ status }) => describeConnection(status)),
    ),
    section('Log', [log.text()]),
  ].join('');
}
