import type { Exchange } from '#shared/exchange';
import { decodeLogFile, type LogEntry } from '../../../console/visits/decode-log';
import type { CliCommand } from '../command';
import { exchangeJson, print, printJson, say } from '../output';

/** `send` has no line for a report, so each goes with the exchange that it came before or during, or with the last. */
function exchangesIn(entries: readonly LogEntry[]): Exchange[] {
  const exchanges: Exchange[] = [];
  let reports: string[] = [];
  for (const entry of entries) {
    if (entry.type === 'report') reports.push(entry.line);
    if (entry.type !== 'exchange') continue;
    exchanges.push({ ...entry, command: entry.addressed ?? entry.command, unsolicited: reports });
    reports = [];
  }
  const last = exchanges.at(-1);
  if (last) last.unsolicited = [...last.unsolicited, ...reports];
  else for (const report of reports) say(report);
  return exchanges;
}

function wordsFor({ command, node, unsolicited, lines, data, error }: Exchange): string {
  const meaning = error ? `  ! ${error.message}` : data ? `  = ${JSON.stringify(data)}` : [];
  return [`> ${command}${node ? `  (node ${node})` : ''}`, ...unsolicited, ...lines, meaning].flat().join('\n');
}

const command: CliCommand = (program, cli) => {
  program
    .command('decode')
    .description('read a log saved by PuTTY, Tera Term, minicom or tio, and print its exchanges')
    .argument('<file>', 'the log')
    .action(async (path: string) => {
      const { device, json } = cli.flags;
      const log = await decodeLogFile(path, { name: path, device, signal: cli.signal });
      if (!device) say(`Read as: ${log.device.label} (--device ${log.device.name})`);
      for (const note of log.notes) say(note);
      for (const exchange of exchangesIn(log.entries)) {
        if (json || !process.stdout.isTTY) printJson(exchangeJson(exchange));
        else print(wordsFor(exchange));
      }
    });
};

export default command;
