import type { TableRow } from '#shared/model/site';
import type { HeartbeatRecord } from '../catalog/records';
import { type PartFactory, replyTo } from '../part';
import { deliveryOf } from './alarm-view';
import { spaced } from './facts';
import { LogReader, lastTries } from './log-reader';

const PANEL = 'alarms/heartbeats';
const MAX_ROWS = 2000;

const COLUMNS = [
  { id: 'time', label: 'Time' },
  { id: 'node', label: 'Node' },
  { id: 'event', label: 'Event', numeric: true },
  { id: 'delivery', label: 'Delivery' },
  { id: 'message', label: 'Report' },
];

/** The heartbeat log (chapter 8), newest first. */
export const heartbeats: PartFactory = ({ driver, roster }) => {
  const reader = new LogReader('LOGDUMP HEARTBEAT', 'HLN');
  const isLastTry = lastTries();
  let rows: TableRow[] = [];

  const rowOf = (record: HeartbeatRecord): TableRow => {
    const { node, time, event, message, destination, deliveredAt } = record;
    const { label } = node === null ? roster.own : roster.unitNumbered(node);
    return {
      id: `${node}/${event}/${destination}`,
      cells: { time: spaced(time), node: label, event, delivery: deliveryOf(record), message },
      ...(!deliveredAt && { tone: 'warning' }),
    };
  };

  const unreadable = (line: string): TableRow => ({
    id: line,
    cells: { time: null, node: null, event: null, delivery: null, message: `Not understood: ${line}` },
    tone: 'warning',
  });

  const publish = (added: TableRow[]): void => {
    const all = new Map([...rows, ...added].map((row) => [row.id, row]));
    rows = [...all.values()].sort((a, b) => Number(b.cells.event) - Number(a.cells.event)).slice(0, MAX_ROWS);
    const empty = 'The controller has made no heartbeat.';
    driver.contribute('heartbeats', {
      tables: [{ id: 'heartbeats', panel: PANEL, title: 'Heartbeats', columns: COLUMNS, rows, empty }],
    });
  };

  return {
    polls: [
      {
        name: 'heartbeats',
        panels: [PANEL],
        onlyWhenShown: true,
        long: true,
        everyMs: 15_000,
        run: (wire) => reader.read(wire),
      },
    ],
    observe(answer) {
      if (answer.unit !== undefined || !answer.ok) return;
      const emptied = answer.name === 'CHB' || replyTo('HLN', answer)?.count === 0;
      if (emptied) rows = [];
      if (answer.name === 'CHB' || answer.name === 'HBT') driver.refresh('heartbeats');
      const single = replyTo('HIT', answer)?.item;
      const dump = replyTo('LOGDUMP HEARTBEAT', answer);
      const garbled =
        answer.name === 'LOGDUMP HEARTBEAT' && isLastTry(answer) ? (dump?.unreadable ?? answer.lines) : [];
      const added = [...(single ? [single] : (dump?.items ?? [])).map(rowOf), ...garbled.map(unreadable)];
      if (added.length > 0 || emptied) publish(added);
    },
  };
};
