import { compose } from '#shared/catalog/lines';
import type { JobResult } from '#shared/model/job';
import type { Table, TableRow } from '#shared/model/site';
import { fault } from '#shared/problem';
import type { Wire } from '../../../../session/wire';
import type { ActionCall } from '../../../device';
import { ask } from '../../../kit/query';
import { get } from '../../catalog';
import { duration, spaced } from '../../panels/facts';
import { formOf } from '../spec';
import { asCatalogued, onTheCable, type Screen, type Sight, upTo } from './screen';

const replaceForm = formOf('HARDWARE REPLACE', 'run');

function table(
  id: string,
  title: string,
  labels: Record<string, string>,
  rows: TableRow[],
  empty: string,
): Omit<Table, 'panel'> {
  return { id, title, columns: Object.entries(labels).map(([key, label]) => ({ id: key, label })), rows, empty };
}

/** The serial numbers of all the hardware. */
async function readHardware(wire: Wire, sight: Sight): Promise<(string | null | undefined)[]> {
  const serials = [];
  for (const number of upTo((await ask(wire, get('HDC', sight))).data?.count)) {
    serials.push((await ask(wire, get('HDI', { ...sight, args: [number] }))).data?.item?.serial);
  }
  return serials;
}

async function replace({ wire, values, subject = '' }: ActionCall, sight: Sight): Promise<JobResult> {
  const serial = values.newSerial?.toUpperCase();
  await wire.ask(compose(replaceForm, { ...values, oldSerial: subject }));
  if ((await readHardware(wire, sight)).includes(serial)) return { message: `${serial} has replaced ${subject}.` };
  throw fault('not-taken', `The controller took the command, but does not list ${serial}.`, 'See the hardware log.');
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
    await readHardware(wire, sight);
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
      params: replaceForm.params.slice(1),
      offered: onTheCable,
      run: replace,
    },
  },
};
