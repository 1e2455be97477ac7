import type { TableRow } from '#shared/model/site';
import { ask } from '../../../kit/query';
import { get } from '../../catalog';
import { placeOf, tasks } from './node-tasks';
import { onTheCable, type Screen, type Sight } from './screen';

const STATES = { ok: 'OK', alarm: 'In alarm', lost: 'No contact', standby: 'Standby', unknown: null };

function memberRows({ roster }: Sight): TableRow[] {
  return roster.members.flatMap(({ number, serial, tag, port, standby, secondPort }) => {
    const feed = standby ? ', standby' : secondPort ? ` and ${placeOf(secondPort)}` : '';
    const cells = { number, serial, tag, port: port && placeOf(port) + feed, state: STATES[roster.stateOf(number)] };
    return number === 0 ? [] : { id: serial, cells };
  });
}

function detectedRows({ replies }: Sight): TableRow[] | undefined {
  return replies.value(get('NAN'))?.serials.map((serial) => {
    const port = placeOf(replies.value(get('NODE IDENTIFY', { args: [serial] }))?.port);
    return { id: serial, cells: { serial, port } };
  });
}

export const nodes: Screen = {
  id: 'nodes',
  title: 'Nodes',
  help: 'The node list belongs to the master.',
  fitted: ({ roster }) => roster.role === 'master',
  everyMs: 3000,
  async read(wire, sight) {
    if (!onTheCable(sight)) return;
    const serials = (await ask(wire, get('NAN'))).data?.serials ?? [];
    // It is an ACT, which a read-only account may not send.
    for (const serial of sight.cannotWrite() ? [] : serials) {
      await sight.replies.fetch(wire, get('NODE IDENTIFY', { args: [serial] }));
    }
  },
  show(sight) {
    const detected = detectedRows(sight);
    if (!onTheCable(sight) || !detected) return {};
    const [serial, port] = [
      { id: 'serial', label: 'Serial number' },
      { id: 'port', label: 'Rack and slot' },
    ];
    const number = { id: 'number', label: 'No.', numeric: true };
    const columns = [number, serial, { id: 'tag', label: 'Name' }, port, { id: 'state', label: 'State' }];
    const waiting = { id: 'detectedNodes', title: 'Detected, not added', empty: 'No node waits to be added.' };
    return {
      tables: [
        { ...waiting, columns: [serial, port], rows: detected },
        { id: 'nodeList', title: 'Node list', columns, rows: memberRows(sight), empty: 'No node has been added.' },
      ],
    };
  },
  tasks: Object.fromEntries(Object.entries(tasks).map(([id, task]) => [id, { ...task, offered: onTheCable }])),
};
