import type { Signal, TableRow } from '#shared/model/site';
import { required } from '../../kit/query';
import { get } from '../catalog';
import type { BusStatistics } from '../catalog/bus-statistics';
import type { PartFactory } from '../context';
import { replyTo } from '../language';
import { gradeOfLoss, troubleIn } from './link-quality';

/** NODESTAT cannot be split, so it is read only while its panel is shown, and as seldom as its length calls for. */
const SHARE_OF_LINE = 0.02;
const LEAST_INTERVAL_MS = 10_000;

const COLUMNS = [
  { id: 'bus', label: 'Bus', numeric: true },
  { id: 'peer', label: 'Module or node' },
  { id: 'sent', label: 'Sent', numeric: true },
  { id: 'timeouts', label: 'Timeouts', numeric: true },
  { id: 'checksumErrors', label: 'Checksum errors', numeric: true },
  { id: 'syncErrors', label: 'Sync errors', numeric: true },
  { id: 'errorPercent', label: 'Errors, %', numeric: true },
];

type Counts = BusStatistics['buses'][number];

/** Error rates between the controller and its modules and nodes (9.26). */
export const buses: PartFactory = ({ driver, replies, roster }) => {
  const rows = new Map<string, TableRow>();

  /** A standby node is polled and not expected to answer (11.1.1). */
  const gradeOf = ({ errorPercent }: Counts, serial?: string): Signal['grade'] => {
    const standby = roster.members.some((member) => member.serial === serial && member.standby);
    return errorPercent === null || standby ? undefined : gradeOfLoss(errorPercent);
  };

  const signalOf = (source: string, counts: Counts): Signal => ({
    source,
    metric: 'busErrorRate',
    label: 'Bus error rate',
    value: counts.errorPercent,
    unit: '%',
    grade: gradeOf(counts, source),
    scale: [10, 0],
  });

  const addRow = (peer: string, counts: Counts, serial?: string): void => {
    const { bus, sent, timeouts, checksumErrors, syncErrors, errorPercent } = counts;
    const id = `${bus}/${serial ?? ''}`;
    const cells = { bus, peer, sent, timeouts, checksumErrors, syncErrors, errorPercent };
    rows.set(id, { id, cells, tone: troubleIn(gradeOf(counts, serial)) });
  };

  return {
    polls: [
      {
        name: 'buses',
        panels: ['signal'],
        onlyWhenShown: true,
        everyMs: LEAST_INTERVAL_MS,
        async run(wire) {
          const tookMs = ((replies.get(get('NODESTAT'))?.raw.length ?? 0) / wire.pieceBytes) * 500;
          required(await replies.fetch(wire, get('NODESTAT'), tookMs / SHARE_OF_LINE));
        },
      },
    ],
    observe(answer) {
      const statistics = answer.node === undefined ? replyTo('NODESTAT', answer) : undefined;
      if (!statistics) return;
      // The broadcast address never answers, and has no errors to count.
      const peers = statistics.peers.filter(({ serial }) => !serial.startsWith('^'));
      for (const totals of statistics.buses) {
        for (const [id, { cells }] of rows) if (cells.bus === totals.bus) rows.delete(id);
        addRow('Whole bus', totals);
        for (const peer of peers.filter(({ bus }) => bus === totals.bus)) {
          addRow(roster.find(peer.serial)?.label ?? `${peer.description} ${peer.serial}`, peer, peer.serial);
        }
      }
      driver.sample([
        ...statistics.buses.map((totals) => signalOf(`Bus ${totals.bus}`, totals)),
        ...peers.filter(({ description }) => description === 'SYSSLAVE').map((peer) => signalOf(peer.serial, peer)),
      ]);
    },
    view() {
      const table = { id: 'buses', panel: 'signal', title: 'Buses, since counting began', columns: COLUMNS };
      const read = rows.size > 0 || replies.value(get('NODESTAT'));
      return { tables: read ? [{ ...table, rows: [...rows.values()], empty: 'No bus is in use.' }] : [] };
    },
  };
};
