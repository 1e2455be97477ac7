import { once } from 'node:events';
import type { Exchange } from '#shared/exchange';
import { LogDecoding } from '../../../console/visits/decode-log';
import { surveyLog } from '../../../console/visits/log-survey';
import { openLogText } from '../../../records/logs/log-text';
import type { Cli } from '../cli';
import type { CliCommand } from '../command';
import { exchangeJson, printable, printableJson, say } from '../output';

const MAX_LOG_BYTES = 1024 * 1024 * 1024;
const SHOWN_UNREAD = 10;
/** Of the reports between two exchanges. The earlier ones go to standard error. */
const MAX_WAITING_REPORTS = 10_000;

function wordsFor({ command, node, unsolicited, lines, data, error }: Exchange): string {
  const meaning = [data && `  = ${JSON.stringify(data)}`, error && `  ! ${error.message}`].filter(Boolean);
  return [`> ${command}${node ? `  (node ${node})` : ''}`, ...unsolicited, ...lines, ...meaning].join('\n');
}

async function printAll(exchanges: readonly Exchange[], { flags, signal }: Cli): Promise<void> {
  if (exchanges.length === 0) return;
  const text =
    flags.json || !process.stdout.isTTY
      ? printableJson(exchanges.map((exchange) => JSON.stringify(exchangeJson(exchange))).join('\n'))
      : printable(exchanges.map(wordsFor).join('\n'));
  if (!process.stdout.write(`${text}\n`)) await once(process.stdout, 'drain', { signal });
}

async function decode(cli: Cli, path: string, listsUnread: boolean): Promise<void> {
  const { signal } = cli;
  const name = path === '-' ? 'Standard input' : path;
  const survey = await surveyLog(await openLogText(path, name, MAX_LOG_BYTES), {
    name,
    signal,
    device: cli.flags.device,
  });
  if (!cli.flags.device) say(`Read as: ${survey.device.label} (--device ${survey.device.name})`);
  const decoding = new LogDecoding(survey);
  // `send` has no line for a report, so each goes with the exchange that it came before or during, or with the last.
  let [ready, reports, unread]: [Exchange[], string[], number] = [[], [], 0];
  for await (const batch of decoding.batches(signal)) {
    for (const entry of batch) {
      if (entry.type === 'report') reports.push(entry.line);
      else if (entry.type === 'note') {
        if (listsUnread || unread++ < SHOWN_UNREAD) say(entry.text);
      } else {
        entry.command = entry.addressed ?? entry.command;
        entry.unsolicited = reports;
        ready.push(entry);
        reports = [];
      }
    }
    if (reports.length > MAX_WAITING_REPORTS) say(reports.splice(0).join('\n'));
    await printAll(ready.splice(0, ready.length - 1), cli);
  }
  if (ready[0]) ready = [{ ...ready[0], unsolicited: [...ready[0].unsolicited, ...reports] }];
  else for (const report of reports) say(report);
  await printAll(ready, cli);
  for (const note of decoding.notes) say(note);
  if (unread > SHOWN_UNREAD) say('Add --unread to see them all.');
}

const command: CliCommand = (program, cli) => {
  program
    .command('decode')
    .description('read a terminal’s log or a program’s trace, and print its exchanges')
    .argument('<file>', 'the log, or - for text that is piped or pasted')
    .option('--unread', 'list every line that was not understood, not only the first ten')
    .action((path: string, { unread = false }: { unread?: boolean }) => decode(cli, path, unread));
};

export default command;
