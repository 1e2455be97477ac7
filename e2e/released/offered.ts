// What this tree offers to other programs, as lists of names. A later release may add to them, and take nothing away.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { devices, walkthroughs } from '#main/devices/registry';
import { rig, scratchFolder } from '#main/testing/rig';
import { settingsApi } from '#shared/api/settings';
import { readLineOf, riskOf } from '#shared/catalog/lines';
import { craftport } from '../support/cli';

/** Every key of a JSON value, by its path. The items of a list share one. */
function keysOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [`${path}.${key}`, ...keysOf(inner, `${path}.${key}`)]);
}

function usage(command: Command, path: string): string[] {
  const name = `${path} ${command.name()}`.trim();
  const needed = command.registeredArguments.filter(({ required }) => required).length;
  return [
    ...Array.from({ length: 3 }, (_, more) => `${name} needs at most ${needed + more}`),
    ...command.registeredArguments.map((_, at) => `${name} takes argument ${at + 1}`),
    ...command.options.map(({ long }) => `${name} ${long}`),
    ...command.commands.flatMap((inner) => usage(inner, name)),
  ];
}

async function commandsAndFlags(): Promise<string[]> {
  const program = new Command('');
  const files = import.meta.glob(['../../src-main/hosts/cli/commands/*.ts', '!**/*.test.ts'], {
    eager: true,
    import: 'default',
  });
  for (const add of Object.values(files)) add(program, undefined);
  const common = (await craftport(['--help'])).stdout.match(/--[a-z-]+/g);
  return [...program.commands.flatMap((command) => usage(command, '')), ...common];
}

function apiMethods(): string[] {
  const files = import.meta.glob(['../../shared/api/*.ts', '!**/*.test.ts'], { eager: true });
  const groups = Object.values(files).flatMap((exports) =>
    Object.entries(exports).filter(([name]) => name.endsWith('Api')),
  );
  return groups.flatMap(([, group]) =>
    Object.values(group).flatMap(({ name, input }) => {
      const keys = Object.keys(input.shape);
      const needed = keys.filter((key) => !input.shape[key].safeParse(undefined).success);
      return [`${name} needs (${needed.toSorted()})`, ...keys.map((key) => `${name} takes ${key}`)];
    }),
  );
}

async function results(): Promise<string[]> {
  const [home, folder] = [scratchFolder(), scratchFolder()];
  const files = {
    BACKUP: 'backup.json',
    PLAN: 'plan.csv',
    LOG: 'log.txt',
    SCRIPT: 'script.txt',
    REPORT: 'report.html',
  };
  writeFileSync(join(folder, files.LOG), 'AT+CSQ\r\n+CSQ: 15,99\r\n\r\nOK\r\n');
  writeFileSync(join(folder, files.SCRIPT), 'GET TAG\nSET LMT 15\n');
  const runs = [
    ['detect', 'sim:axell'],
    ['send', 'sim:axell', 'GET MDL', 'SET CDE 1 0', 'GET NOTHING'],
    ['send', 'sim:axell', 'ACT RHW'],
    ['send', 'sim:axell', 'SET LMT 500'],
    ['send', 'sim:3gpp', 'AT+CSQ', 'AT+CGDCONT=1'],
    ['run', 'sim:axell', 'SCRIPT'],
    ['status', 'sim:axell?nodes=4'],
    ['status', 'sim:nothing'],
    ['alarms', 'sim:axell?nodes=4'],
    ['check', 'sim:axell?nodes=4'],
    ['check', 'sim:cross', '--strict'],
    ['commands', '--device', 'cross'],
    ['config', 'backup', 'sim:cross', 'BACKUP'],
    ['config', 'diff', 'sim:cross', 'BACKUP'],
    ['config', 'restore', 'sim:cross', 'BACKUP', '--yes'],
    ['plan', 'PLAN', '--template'],
    ['plan', 'PLAN'],
    ['decode', 'LOG'],
    ['walkthrough', 'list'],
    ['visits', 'list'],
  ];
  const found: string[] = [];
  for (const args of runs) {
    const result = await craftport([...args.map((arg) => (files[arg] ? join(folder, files[arg]) : arg)), '--json'], {
      CRAFTPORT_HOME: home,
    });
    const json = ['send', 'run', 'decode'].includes(args[0]) || !result.stdout ? result.jsonLines : result.json;
    found.push(...[`exits with ${result.code}`, ...keysOf(json)].map((what) => `${args.join(' ')} ${what}`));
  }
  return found;
}

/** Its catalog, what each of its reads gives on its simulator, and the ids of its panels, actions and settings. */
async function family({ name, catalog }): Promise<string[]> {
  const site = await rig(name, { watch: false, nodes: 2 });
  const { panels, actions, facts, tables, signal } = await site.survey();
  const found = [
    ...panels.map((panel) => `panel ${panel}`),
    ...actions.map(({ id, risk }) => `action ${id} ${risk}`),
    ...facts.flatMap((group) => group.facts.map(({ id }) => `fact ${group.panel} ${id}`)),
    ...tables.map(({ id, panel }) => `table ${panel} ${id}`),
    ...signal.map(({ metric, unit }) => `signal ${metric} ${unit}`),
  ];
  for (const { id: screen } of await site.call(settingsApi.screens, site.on)) {
    const { settings } = await site.call(settingsApi.read, { ...site.on, screen });
    found.push(...settings.flatMap(({ id, params }) => params.map((param) => `setting ${id} ${param.name}`)));
  }
  for (const command of catalog.commands) {
    const line = readLineOf(command);
    const keys = line ? keysOf((await site.send(line)).data) : [];
    found.push(`${command.name} is ${riskOf(command)}, read by ${line}`, ...keys.map((key) => `${line} ${key}`));
    found.push(
      ...command.forms.filter(({ risk }) => risk !== 'disruptive').map(({ head }) => `${head.trim()} needs no --yes`),
    );
  }
  return found;
}

export const OFFERED: Record<string, () => string[] | Promise<string[]>> = {
  'commands and flags': commandsAndFlags,
  'exit codes and JSON keys': results,
  'API methods': apiMethods,
  'walkthrough steps': () => walkthroughs.flatMap(({ name, steps }) => steps.map(({ id }) => `${name} ${id}`)),
  ...Object.fromEntries(
    devices.filter(({ simulators }) => simulators.length > 0).map((device) => [device.name, () => family(device)]),
  ),
};
