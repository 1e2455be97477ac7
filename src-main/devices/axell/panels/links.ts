import type { Action, Signal, TableRow } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import { ask } from '../../kit/query';
import { get, getAll } from '../catalog';
import type { PartFactory } from '../context';
import type { Unit } from '../roster';
import { gradeOfLink, tallyOf, troubleIn } from './link-quality';

/** A piece at 9600 baud. A faster line reads as many more nodes in each turn. */
const SLOW_PIECE_BYTES = 480;
/** How much more often a weak link is read than a sound one. */
const WEAK_WEIGHT = 6;

const COLUMNS = [
  { id: 'node', label: 'Node' },
  { id: 'quality', label: 'Quality, % (RQL)', numeric: true },
  { id: 'alarm', label: 'Alarm (RXQ)' },
  { id: 'packets', label: 'Packets (SST)', numeric: true },
  { id: 'checksumErrors', label: 'Checksum errors', numeric: true },
  { id: 'lengthErrors', label: 'Length errors', numeric: true },
  { id: 'sendFailures', label: 'Failed sends', numeric: true },
];

const RESTART: Action = {
  id: 'restartCounting',
  panel: 'signal',
  label: 'Count errors afresh',
  help: 'After a repair: grades each link on what happens from now. The controllers’ own counters are left alone.',
  risk: 'read',
};

/** How well each slave hears its master (11.5). The nodes are read in turn, so that the load does not grow with them. */
export const links: PartFactory = ({ driver, replies, roster, recentErrors }) => {
  /** The nodes whose plots have been given a gap for being out of contact. */
  const silent = new Set<string>();
  const slaves = (): Unit[] => roster.reachable.filter(({ number }) => number !== 0);

  /** Those never read, then the longest unread. */
  const due = (name: 'RQL' | 'SST', wire: Wire): Unit[] => {
    const overdueMs = ({ id, unit }: Unit): number => {
      const at = replies.get(get(name, { unit }))?.at;
      const weak = troubleIn(gradeOfLink(replies, unit));
      return at === undefined || silent.has(id) ? Infinity : (driver.clock.now() - at) * (weak ? WEAK_WEIGHT : 1);
    };
    const ranked = slaves().sort((a, b) => overdueMs(b) - overdueMs(a) || 0);
    const share = Math.max(1, Math.floor(wire.pieceBytes / SLOW_PIECE_BYTES));
    return ranked.filter((unit, place) => place < share || overdueMs(unit) === Infinity);
  };

  const quality = ({ id, unit }: Unit, heard: boolean): Signal => {
    const reading = heard ? replies.get(get('RQL', { unit })) : undefined;
    const value = reading?.data?.qualityPercent ?? null;
    const grade = value === null ? undefined : gradeOfLink(replies, unit);
    const series = { source: id, metric: 'linkQuality', label: 'Link quality', unit: '%' };
    return { ...series, value, grade, scale: [80, 100], raw: reading?.raw };
  };

  const damage = ({ id, unit }: Unit, heard: boolean): Signal => {
    const reading = heard ? replies.get(get('SST', { unit })) : undefined;
    const { percent: value = null, grade } = reading?.data ? recentErrors.of(`SST ${id}`) : {};
    const series = { source: id, metric: 'packetErrors', label: 'Damaged packets lately', unit: '%' };
    return { ...series, value, grade, scale: [10, 0], raw: reading?.raw };
  };

  const rowOf = ({ id, unit, label, number }: Unit): TableRow => {
    const heard = !silent.has(id);
    const counts = heard ? replies.value(get('SST', { unit })) : undefined;
    const inError = heard ? replies.value(get('RXQ', { unit }))?.inError : undefined;
    const grade = heard ? gradeOfLink(replies, unit) : undefined;
    const unread = roster.stateOf(number) === 'standby' ? '' : null;
    const cells = {
      node: label,
      quality: (heard ? replies.value(get('RQL', { unit }))?.qualityPercent : null) ?? unread,
      alarm: typeof inError === 'boolean' ? (inError ? 'Raised' : 'No') : unread === '' ? 'Standby' : null,
      packets: counts?.packets ?? unread,
      checksumErrors: counts?.checksumErrors ?? unread,
      lengthErrors: counts?.lengthErrors ?? unread,
      sendFailures: counts?.sendFailures ?? unread,
    };
    return { id, cells, tone: troubleIn(grade) };
  };

  const fed = (): Unit[] =>
    roster.members.filter(({ number }) => number !== 0).map(({ number }) => roster.unitNumbered(number));

  const endSilentPlots = (): void => {
    for (const unit of fed()) {
      const answers = unit.unit === undefined || ['ok', 'alarm'].includes(roster.stateOf(unit.number));
      if (answers || silent.has(unit.id)) continue;
      silent.add(unit.id);
      // A node that has been on standby all along has no plot to end.
      if (roster.stateOf(unit.number) === 'standby' && !replies.value(get('RQL', unit))) continue;
      driver.sample([quality(unit, false), ...(replies.get(get('SST', unit)) ? [damage(unit, false)] : [])]);
    }
  };

  return {
    polls: [
      {
        name: 'links',
        panels: ['signal'],
        standsAlone: true,
        everyMs: 6000,
        shownEveryMs: 1800,
        async run(wire) {
          for (const { unit } of due('RQL', wire)) {
            // A raised alarm holds the grade down, so it is looked at again whenever the alarms have moved.
            if (replies.value(get('RXQ', { unit }))?.inError) await replies.fetch(wire, get('RXQ', { unit }));
            await ask(wire, get('RQL', { unit }));
          }
        },
      },
      {
        name: 'link-counts',
        panels: ['signal'],
        onlyWhenShown: true,
        everyMs: 10_000,
        async run(wire) {
          for (const { unit } of due('SST', wire)) await replies.fetchAll(wire, getAll(['RXQ', 'SST'], { unit }), 0);
        },
      },
    ],
    actions: {
      async restartCounting({ wire }) {
        recentErrors.restart();
        for (const { unit } of slaves()) await replies.fetchAll(wire, getAll(['RXQ', 'RQL', 'SST'], { unit }), 0);
        await ask(wire, get('NODESTAT'));
        return { message: 'Errors are counted from now. A node’s own link quality follows within 1,000 packets.' };
      },
    },
    observe({ name, verb, node: serial }, changed) {
      if (changed) endSilentPlots();
      if (verb !== 'read' || (name !== 'RQL' && name !== 'SST')) return;
      const unit = roster.find(serial) ?? { id: serial ?? '', unit: serial, label: '', number: -1 };
      if (unit.number === 0) return;
      if (name === 'RQL') silent.delete(unit.id);
      const counts = name === 'SST' ? replies.value(get(name, unit)) : undefined;
      const tally = counts && tallyOf(counts);
      if (tally) recentErrors.add(`SST ${unit.id}`, driver.clock.now(), tally);
      driver.sample([name === 'RQL' ? quality(unit, true) : damage(unit, true)]);
    },
    view() {
      const table = { id: 'links', panel: 'signal', title: 'Fibre links', columns: COLUMNS, empty: 'No nodes.' };
      const rows = fed().map(rowOf);
      return rows.length > 0 ? { tables: [{ ...table, rows }], actions: [RESTART] } : {};
    },
  };
};
