import { attribute, command } from './builders';
import { type Cell, coded, example, fieldsOf, group, mapped, optional, type RecordOf, readAll, shaped } from './cells';
import { alarmClass, alarmCode, needed, SETTABLE_SEVERITIES, sourceCells } from './records';
import { type Layout, listing } from './replies';

const source = { source: example('DOO', alarmCode) };
const severity = coded('Severity', SETTABLE_SEVERITIES);
/** One of the manual's examples has no delay. */
const setUpCells = { ...sourceCells, delayS: optional(sourceCells.delayS) };
const setUp = group('Set-up', setUpCells);

type SetUp = RecordOf<typeof setUpCells>;
type BySource<T> = { sources: ({ source: string | null } & T)[] };

function bySource<T extends object>(
  order: string,
  record: Cell<T>,
  cut: (line: string) => (T | null)[],
): Layout<BySource<T>> {
  const codes = order.split(' ');
  return {
    fields: [{ name: 'sources', label: 'Sources', fields: [...fieldsOf(source), ...(record.fields ?? [])] }],
    decode(lines) {
      const sources = cut(lines.join(' ')).flatMap((found, at) =>
        found ? { source: codes[at] ?? null, ...found } : [],
      );
      return sources.length > 0 ? { sources } : null;
    },
  };
}

/**
 * Six values for each source. The manual's AL1 has a seventh after the door's, so where the count is off, a source
 * starts only at values that can start one.
 */
function setUpsIn(line: string): (SetUp | null)[] {
  const values = line.trim().split(/\s+/);
  const setUps: (SetUp | null)[] = [];
  for (let at = 0; at + 6 <= values.length; ) {
    const found = readAll(setUp, values.slice(at, at + 6).join(' ')) ?? null;
    const stray = !found && (values.length - at) % 6 !== 0;
    if (!stray) setUps.push(found);
    at += stray ? 1 : 6;
  }
  return setUps;
}

const rating = group('Rating', { severity, class: alarmClass });

function ratingsIn(line: string): (RecordOf<{ severity: typeof severity; class: typeof alarmClass }> | null)[] {
  return (line.match(/\S+\s+\S+/g) ?? []).map((pair) => readAll(rating, pair) ?? null);
}

export const alarmSources = [
  attribute('ACL', {
    section: '6.3',
    summary: 'Class of an alarm source',
    access: 'read-write',
    key: source,
    value: { class: alarmClass },
  }),
  attribute('AC1', {
    section: '6.4',
    summary: 'Severity and class of the controller’s own alarm sources, in one line',
    access: 'read',
    reply: bySource('EX1 EX2 EX3 EX4 DOO VLI LGO CLR FWU FWF UAD UDE UPM UDM UPW RXQ FWE PKG MMT', rating, ratingsIn),
  }),
  attribute('AL1', {
    section: '6.5',
    summary: 'Set-up of the external, door and mute alarms, in one line',
    access: 'read',
    reply: bySource('EX1 EX2 EX3 EX4 DOO MMT', setUp, setUpsIn),
  }),
  attribute('AL2', {
    section: '6.6',
    summary: 'Set-up of the login, firmware and data quality alarms, in one line',
    access: 'read',
    reply: bySource('VLI LGO CLR FWU FWF RXQ FWE', setUp, setUpsIn),
  }),
  attribute('AL3', {
    section: '6.7',
    summary: 'Set-up of the account and package alarms, in one line',
    access: 'read',
    reply: bySource('UAD UDE UPM UDM UPW PKG', setUp, setUpsIn),
  }),
  attribute('ALA', {
    section: '6.8',
    summary: 'Set-up of one alarm source: reporting, relay, thresholds and delay',
    notes: 'A disabled source always reads OK, and so can hide a real fault.',
    access: 'read-write',
    key: source,
    value: setUpCells,
    set: [{ params: { ...source, ...sourceCells } }],
    cautions: [
      { when: { mode: '0*[13]' }, consequence: 'This source’s alarms are no longer sent to anyone.' },
      { when: { mode: '0*4' }, consequence: 'This source always reads OK from now on, and so can hide a real fault.' },
    ],
  }),
  attribute('ASE', {
    section: '6.9',
    summary: 'Severity of an alarm source',
    access: 'read-write',
    key: source,
    value: { severity },
  }),
  command('ALARMCONFIG', {
    section: '6.27',
    summary: 'Set-up, severity and class of every alarm source',
    harmless: true,
    reply: listing(
      group('Sources', {
        source: mapped(needed(shaped('Alarm source', { pattern: '\\w+:' })), (code) => code.slice(0, -1)),
        ...setUpCells,
        severity,
        class: alarmClass,
      }),
    ),
  }),
];
