import type { TableRow } from '#shared/model/site';
import type { HeartbeatRecord } from '../catalog/records';
import type { PartFactory } from '../context';
import { replyTo } from '../language';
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

const TABLE = {
  id: 'heartbeats',
  panel: PANEL,
  title: 'Heartbeats',
  columns: COLUMNS,
  empty: 'The controller has made no heartbeat.',
};

/** The heartbeat log (chapter 8), newest first. */
export const heartbeats: PartFactory = ({ driver, kit, roster }) => {
  const reader = new LogReader('LOGDUMP HEARTBEAT', 'HLN');
  const isLastTry = lastTries();
  /** Undefined until the log has been read. */
  let rows: TableRow[] | undefined;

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
    const all = new Map([...(rows ?? []), ...added].map((row) => [row.id, row]));
    rows = [...all.values()].sort((a, b) => Number(b.cells.event) - Number(a.cells.event)).slice(0, MAX_ROWS);
    kit.redraw();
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
    view: () => ({ tables: rows ? [{ ...TABLE, rows }] : [] }),
    observe(answer) {
      if (answer.node !== undefined || answer.error) return;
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
