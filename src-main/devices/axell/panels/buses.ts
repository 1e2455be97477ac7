import type { Signal, TableRow } from '#shared/model/site';
import { required } from '../../kit/query';
import { get } from '../catalog';
import type { BusStatistics } from '../catalog/bus-statistics';
import type { PartFactory } from '../context';
import { replyTo } from '../language';
import { troubleIn } from './link-quality';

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
  { id: 'lately', label: 'Lately, %', numeric: true },
];

type Counts = BusStatistics['buses'][number];

const COUNTED = ['sent', 'received', 'timeouts', 'checksumErrors', 'syncErrors'] as const;

/** A standby node is polled and not expected to answer (11.1.1), so its silence is no error of its bus. */
function without(totals: Counts, resting: readonly Counts[]): Counts {
  if (resting.length === 0) return totals;
  const rest = { ...totals };
  for (const key of COUNTED) rest[key] &&= resting.reduce((left, peer) => left - (peer[key] ?? 0), rest[key]);
  const { sent, received } = rest;
  return {
    ...rest,
    errorPercent: sent && received !== null ? Number(((100 * (sent - received)) / sent).toFixed(5)) : null,
  };
}

/** Error rates between the controller and its modules and nodes (9.26). They are graded on what happened lately. */
export const buses: PartFactory = ({ driver, replies, roster, recentErrors }) => {
  const rows = new Map<string, TableRow>();

  const isResting = ({ serial }: { serial: string }): boolean =>
    roster.members.some((member) => member.serial === serial && roster.stateOf(member.number) === 'standby');

  /** Fills its row, and answers with its series. */
  const take = (source: string, peer: string, counts: Counts, serial = ''): Signal => {
    const { bus, sent, timeouts, checksumErrors, syncErrors, errorPercent } = counts;
    const id = `${bus}/${serial}`;
    if (sent !== null) {
      recentErrors.add(id, driver.clock.now(), {
        packets: sent,
        errors: (timeouts ?? 0) + (checksumErrors ?? 0) + (syncErrors ?? 0),
      });
    }
    const { percent, grade } = recentErrors.of(id);
    const cells = { bus, peer, sent, timeouts, checksumErrors, syncErrors, errorPercent, lately: percent ?? '' };
    rows.set(id, { id, cells, tone: troubleIn(grade) });
    return {
      source,
      metric: 'busErrorRate',
      label: 'Bus errors lately',
      value: percent,
      unit: '%',
      grade,
      scale: [10, 0],
    };
  };

  const rest = (peer: string, { bus, sent }: Counts, serial: string): undefined => {
    const blanks = { timeouts: '', checksumErrors: '', syncErrors: '', errorPercent: '' };
    rows.set(`${bus}/${serial}`, { id: `${bus}/${serial}`, cells: { bus, peer, sent, ...blanks, lately: 'Standby' } });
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
      const signals: Signal[] = [];
      for (const totals of statistics.buses) {
        const onBus = peers.filter(({ bus }) => bus === totals.bus);
        for (const [id, { cells }] of rows) if (cells.bus === totals.bus) rows.delete(id);
        signals.push(take(`Bus ${totals.bus}`, 'Whole bus', without(totals, onBus.filter(isResting))));
        for (const peer of onBus) {
          const label = roster.find(peer.serial)?.label ?? `${peer.description} ${peer.serial}`;
          const signal = isResting(peer) ? rest(label, peer, peer.serial) : take(peer.serial, label, peer, peer.serial);
          if (signal && peer.description === 'SYSSLAVE') signals.push(signal);
        }
      }
      // The bus inside a repeater on its own says nothing of its signal.
      if (roster.inSystem) driver.sample(signals);
    },
    view() {
      const table = { id: 'buses', panel: 'signal', title: 'Buses, since counting began', columns: COLUMNS };
      const read = rows.size > 0 || replies.value(get('NODESTAT'));
      return { tables: read ? [{ ...table, rows: [...rows.values()], empty: 'No bus is in use.' }] : [] };
    },
  };
};
