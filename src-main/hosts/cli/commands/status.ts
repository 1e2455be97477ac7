import { connectionApi } from '#shared/api/connection';
import { consoleApi } from '#shared/api/console';
import { oldestFirst } from '#shared/model/alarm-log';
import { describeLevel, describeLimits } from '#shared/model/levels';
import { NEW_MESSAGES } from '#shared/model/messages';
import type { Alarm, PanelName, Site } from '#shared/model/site';
import { describeProblem, type Problem } from '#shared/problem';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';
import { type Cell, say, table } from '../output';

const alarmJson = ({
  key: _key,
  condition: _condition,
  details: _details,
  sequence: _sequence,
  ...alarm
}: Alarm): object => alarm;

function alarmTable(alarms: readonly Alarm[], { nodes }: Site): string {
  const nameOf = (id: string | null): Cell => nodes.find((node) => node.id === id)?.name ?? id ?? '';
  const rows = alarms.map(({ time, severity, node, code, title, text }) => [
    time?.replace('T', ' '),
    severity,
    nameOf(node),
    code,
    text && text !== title ? `${title} (${text})` : title,
  ]);
  return table(['Time', 'Severity', 'Node', 'Code', 'Alarm'], rows);
}

/** What could not be read is said, and never passes for an empty list. */
function failures({ freshness }: Site, panels?: PanelName[]): Problem[] {
  const failed = Object.entries(freshness).filter(([panel]) => !panels || panels.includes(panel));
  const problems = new Map(failed.flatMap(([, { problem }]) => (problem ? [[problem.message, problem]] : [])));
  for (const problem of problems.values()) say(describeProblem(problem));
  if (problems.size > 0) process.exitCode = 1;
  return [...problems.values()];
}

function statusWords(site: Site): string {
  const { identity, banners, facts, alarms, nodes, signal, firmware } = site;
  const nameOf = (id: string | undefined): Cell => nodes.find((node) => node.id === id)?.name ?? id;
  const section = (title: string, headings: string[], rows: Cell[][]): string[] =>
    rows.length > 0 ? [`${title}\n${table(headings, rows).replace(/^/gm, '  ')}`] : [];
  return [
    [...new Set([identity.model, identity.name, identity.id, identity.serial])].filter(Boolean).join(' · '),
    ...banners.map(({ text }) => `! ${text}`),
    ...facts
      .filter(({ panel }) => panel === 'overview')
      .flatMap((group) =>
        section(
          group.title,
          [],
          group.facts.map(({ label, text }) => [label, text]),
        ),
      ),
    ...(alarms.length > 0 ? [`Open alarms\n${alarmTable(alarms, site).replace(/^/gm, '  ')}`] : []),
    ...section(
      'Nodes',
      ['ID', 'Name', 'Model', 'State'],
      nodes.map(({ id, name, model, state }) => [id, name ?? '', model, state]),
    ),
    ...section(
      'Signal',
      ['Source', 'Measure', 'Value', 'Grade', ...(signal.some(describeLimits) ? ['Limits'] : [])],
      signal.map((series) => [
        nameOf(series.source),
        series.channel ? `${series.label}, ${series.channel}` : series.label,
        describeLevel(series),
        series.grade ?? '',
        describeLimits(series),
      ]),
    ),
    ...section(
      'Firmware',
      ['Node', 'Component', 'Version', ''],
      firmware.map(({ node, component, version, mismatch }) => [
        nameOf(node) ?? identity.name ?? '',
        component,
        version,
        mismatch ? 'differs' : '',
      ]),
    ),
  ].join('\n\n');
}

async function status(cli: Cli, target: string): Promise<void> {
  const connection = await cli.connect(target);
  const site = await cli.api(connectionApi.survey, { connection });
  const { changes } = await cli.api(consoleApi.watch, { since: 0 });
  const { identity, signal, firmware, banners } = site;
  const { device, extension } = changes.connections?.find(({ id }) => id === connection) ?? {};
  const json = {
    device,
    ...(extension && { extension }),
    identity,
    alarms: site.alarms.map(alarmJson),
    nodes: site.nodes.map(({ id, name, model, state, role }) => ({ id, name, model, state, role })),
    signal: signal.map(({ source, metric, channel, label, value, unit, grade, belowDetection, limits, planned }) => ({
      source,
      metric,
      channel,
      label,
      value,
      unit,
      grade,
      belowDetection,
      limits,
      planned,
    })),
    firmware,
    facts: site.facts.flatMap((group) =>
      group.facts.map(({ id, label, text, value }) => ({ group: group.id, id, label, text, value })),
    ),
    warnings: banners.map(({ text }) => text),
    problems: failures(site),
  };
  cli.show(json, () => statusWords(site));
}

async function readLog(cli: Cli, connection: string): Promise<Alarm[]> {
  const entries: Alarm[] = [];
  for (let since = 0; ; ) {
    const { items, cursor } = await cli.api(connectionApi.alarmLog, { connection, since, wait: false });
    if (items.length === 0) return oldestFirst(entries);
    entries.push(...items);
    since = cursor;
  }
}

async function alarms(cli: Cli, target: string, log: boolean, readNew: boolean): Promise<void> {
  const connection = await cli.connect(target);
  const panels = [log ? 'alarms/log' : 'alarms', ...(readNew ? [NEW_MESSAGES] : [])];
  const site = await cli.api(connectionApi.survey, { connection, panels });
  const list = log && site.alarmLog ? await readLog(cli, connection) : site.alarms;
  if (log && !site.alarmLog) say('This device keeps no log. These are its open alarms.');
  const watched = site.panels.includes('alarms');
  if (!watched) say('Craftport knows no alarms of this device, so none were looked for.');
  const unread = failures(site, panels).length > 0;
  if (list.length === 0 && (unread || (!watched && !cli.flags.json))) return;
  cli.show(list.map(alarmJson), () =>
    list.length > 0 ? alarmTable(list, site) : log ? 'The log is empty.' : 'No open alarms.',
  );
}

const command: CliCommand = (program, cli) => {
  program
    .command('status')
    .description('print what the panels show')
    .argument('<target>', TARGET_HELP)
    .action((target: string) => status(cli, target));
  program
    .command('alarms')
    .description('print the open alarms')
    .argument('<target>', TARGET_HELP)
    .option('--log', 'the whole log, oldest first')
    .option('--read-new', "on a modem, also reads the unread messages for repeaters' alarms, which marks them as read")
    .action((target: string, { log = false, readNew = false }) => alarms(cli, target, log, readNew));
};

export default command;
