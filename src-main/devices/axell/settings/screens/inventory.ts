import type { JobResult } from '#shared/model/job';
import type { Table, TableRow } from '#shared/model/site';
import type { ActionCall } from '../../../device';
import { unverified } from '../../../kit/outcomes';
import { ask } from '../../../kit/query';
import { get } from '../../catalog';
import { formOf, run } from '../../catalog/writes';
import { duration, spaced } from '../../panels/facts';
import { hardwareOf } from '../lists';
import { readListBack } from './endings';
import { asCatalogued, onTheCable, type Screen, type Sight, upTo } from './screen';

function table(
  id: string,
  title: string,
  labels: Record<string, string>,
  rows: TableRow[],
  empty: string,
): Omit<Table, 'panel'> {
  return { id, title, columns: Object.entries(labels).map(([key, label]) => ({ id: key, label })), rows, empty };
}

async function replace(call: ActionCall, sight: Sight): Promise<JobResult> {
  const { wire, values, subject: oldSerial } = call;
  const serial = values.newSerial?.toUpperCase();
  await wire.ask(run('HARDWARE REPLACE', { oldSerial, newSerial: values.newSerial, article: values.article }));
  if (serial === oldSerial) return unverified(`${serial} was listed already.`);
  return readListBack(call, sight, hardwareOf, {
    shows: (all) => all.some((one) => one.serial === serial) && all.every((one) => one.serial !== oldSerial),
    done: `${serial} has replaced ${oldSerial}.`,
    undone: `The controller took the command, but does not list ${serial} in place of ${oldSerial}.`,
  });
}

function hardware({ replies, unit }: Sight): TableRow[] {
  return upTo(replies.value(get('HDC', { unit }))?.count).map((number) => {
    const item = replies.value(get('HDI', { unit, args: [number] }))?.item;
    return { id: item?.serial ?? `#${number}`, cells: item ?? { serial: null, article: null, description: null } };
  });
}

function activeDevices({ replies, unit }: Sight): TableRow[] {
  return upTo(replies.value(get('ADC', { unit }))?.count).flatMap((number) => {
    const item = replies.value(get('DDI', { unit, args: [number] }))?.item;
    const uptime = typeof item?.uptimeS === 'number' ? duration(item.uptimeS) : null;
    return item ? { id: String(number), cells: { ...item, uptime } } : [];
  });
}

export const inventory: Screen = {
  id: 'inventory',
  title: 'Inventory',
  help: 'A node’s replacements are recorded and listed in its own terminal: open it under Nodes.',
  everyMs: 60_000,
  async read(wire, sight) {
    for (const number of upTo((await ask(wire, get('HDC', sight))).data?.count)) {
      await ask(wire, get('HDI', { ...sight, args: [number] }));
    }
    for (const number of upTo((await ask(wire, get('ADC', sight))).data?.count)) {
      await ask(wire, get('DDI', { ...sight, args: [number] }));
    }
    if (onTheCable(sight)) await ask(wire, get('HARDWARE LOG'));
  },
  show(sight) {
    const { replies, unit } = sight;
    const named = { description: 'Device', serial: 'Serial number' };
    const health = { software: 'Software', uptime: 'Up for', starts: 'Starts', watchdogResets: 'Watchdog resets' };
    const swapped = { time: 'Time', device: 'Device', oldSerial: 'Old', newSerial: 'New', article: 'Article number' };
    const changes = replies.value(get('HARDWARE LOG', { unit }))?.changes.map((change, at) => ({
      id: String(at),
      cells: { ...change, time: spaced(change.time), article: change.article ?? '' },
    }));
    const tables = [
      replies.value(get('HDC', { unit })) &&
        table('hardware', 'Hardware', { ...named, article: 'Article number' }, hardware(sight), 'None is listed.'),
      replies.value(get('ADC', { unit })) &&
        table('activeDevices', 'Active devices', { ...named, ...health }, activeDevices(sight), 'None is listed.'),
      changes && table('hardwareLog', 'Hardware log', swapped, changes, 'Nothing has been replaced.'),
    ];
    return { tables: tables.filter((one) => one !== undefined) };
  },
  tasks: {
    replaceHardware: {
      label: 'Replace',
      on: { table: 'hardware' },
      ...asCatalogued('HARDWARE REPLACE'),
      params: formOf('HARDWARE REPLACE').params.slice(1),
      offered: onTheCable,
      run: replace,
    },
  },
};
