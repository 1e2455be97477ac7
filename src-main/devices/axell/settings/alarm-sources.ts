import type { NumberType, Param, Values } from '#shared/catalog/types';
import { choice, decimal, fromWire, integer, param, toWire } from '#shared/catalog/values';
import type { Reader } from '../../kit/reader';
import type { SettingEntry } from '../../kit/settings';
import { guideTo } from '../../sms/alarm-guide';
import { get, type ReplyOf } from '../catalog';
import { paramOf, set } from '../catalog/writes';
import { ifChanged, ifFitted, ifUnderstood, plain, type Topic } from './entries';
import { needed } from './lists';

type SetUp = ReplyOf<'ALA'>;
type Source = SetUp & Partial<ReplyOf<'ASE'> & ReplyOf<'ACL'>>;

/** ALARMCONFIG cannot be sent to a node, and no other command lists the sources of its model. These are tried. */
const MODEL_SOURCES = ['TEM', 'RBT', 'COM', 'PW1', 'PW2', 'PW3', 'PW4', 'PDL'];

const tenths = (unit: string): NumberType => decimal({ unit, scale: 10, step: 0.1 });
/** 6.8 and 11.5.5. The units of other sources are in each model's manual. */
const UNITS: Record<string, NumberType> = { TEM: tenths('°C'), RBT: tenths('°C'), RXQ: tenths('%') };

const DISABLED = '4';
const yesOrNo = choice({ 0: 'No', 1: 'Yes' });

/** What the bulk reads tell, by code. */
async function inBulk(reader: Reader): Promise<Map<string, Source>> {
  const config = reader.node === undefined ? await ifUnderstood(reader, get('ALARMCONFIG')) : undefined;
  if (config) return new Map(config.items.map((item) => [item.source, item]));
  const ratings = (await ifUnderstood(reader, get('AC1')))?.sources ?? [];
  const sources = new Map<string, Source>();
  for (const name of ['AL1', 'AL2', 'AL3'] as const) {
    for (const { source, ...setUp } of (await ifFitted(reader, get(name)))?.sources ?? []) {
      if (source) sources.set(source, { ...setUp, ...ratings.find((rating) => rating.source === source) });
    }
  }
  return sources;
}

async function readSource(reader: Reader, code: string, few: boolean): Promise<Source> {
  const known = few ? undefined : (await inBulk(reader)).get(code);
  const setUp = known && known.delayS !== null ? known : await reader.read(get('ALA', { args: [code] }));
  return {
    ...setUp,
    severity: known?.severity ?? (await reader.read(get('ASE', { args: [code] }))).severity,
    class: known?.class ?? (await reader.read(get('ACL', { args: [code] }))).class,
  };
}

function entryOf(code: string, { thresholds }: SetUp): SettingEntry {
  const lower = param('lower', 'Lower', UNITS[code] ?? integer());
  const upper = param('upper', 'Upper', UNITS[code] ?? integer());
  const limits: Param[] = { 1: [lower, upper], 2: [lower], 3: [upper], 4: [] }[thresholds ?? '4'];
  return {
    id: `source ${code}`,
    screen: 'alarms',
    group: 'Alarm sources',
    row: true,
    label: `${guideTo(code, /^EX\d$/.test(code) ? '' : 'Source').title} (${code})`,
    restore: 'always',
    params: [
      param('report', 'Alarm', choice({ sent: 'Sent', logged: 'Not sent', disabled: 'Disabled' })),
      param('relay', 'Relay', yesOrNo),
      param('acknowledge', 'Ack', yesOrNo, { help: 'Sent again until it is acknowledged.' }),
      ...limits,
      paramOf('SET ALA', 'delayS'),
      paramOf('SET ASE', 'severity'),
      paramOf('SET ACL', 'class'),
    ],
    async read(reader, few) {
      const source = await readSource(reader, code, few);
      // SET ALA takes every value at once, so one that is unknown could only be guessed.
      for (const value of Object.values(source)) needed(get('ALA', { args: [code] }), value);
      const mode = Number(source.mode);
      return {
        report: source.mode === DISABLED ? 'disabled' : mode % 2 === 0 ? 'sent' : 'logged',
        relay: mode === 2 || mode === 3 ? '1' : '0',
        acknowledge: source.acknowledge === '0' ? '1' : '0',
        // 6.8 says never to change this one.
        usage: String(source.thresholds),
        lower: fromWire(lower, String(source.lower)),
        upper: fromWire(upper, String(source.upper)),
        delayS: String(source.delayS),
        severity: String(source.severity),
        class: String(source.class),
      };
    },
    lines(values, before) {
      const { report, relay, acknowledge, usage, delayS } = values;
      const mode = report === 'disabled' ? DISABLED : 2 * Number(relay) + Number(report === 'logged');
      const inUnits = (limit: Param): string => toWire(limit, values[limit.name] ?? '');
      const setUp = { source: code, mode, acknowledge: 1 - Number(acknowledge), thresholds: usage, delayS };
      const changed = ifChanged(values, before);
      return [
        ...changed(['report', 'relay', 'acknowledge', 'lower', 'upper', 'delayS'], () =>
          set('ALA', { ...setUp, lower: inUnits(lower), upper: inUnits(upper) }),
        ),
        ...changed(['severity'], () => set('ASE', { source: code, severity: values.severity })),
        ...changed(['class'], () => set('ACL', { source: code, class: values.class })),
      ];
    },
  };
}

export const alarmSources: Topic = async (reader) => {
  const sources = await inBulk(reader);
  const garbled = reader.node ? [] : ((await reader.reading(get('ALARMCONFIG'))).data?.unreadable ?? []);
  for (const code of reader.node ? MODEL_SOURCES : garbled.flatMap((line) => /^\w+(?=:)/.exec(line)?.[0] ?? [])) {
    const setUp = await ifFitted(reader, get('ALA', { args: [code] }));
    if (setUp) sources.set(code, setUp);
  }
  const repeats = plain('MAR', 'Least time between repeats', { screen: 'alarms', group: 'All sources' });
  return [...[...sources].map(([code, setUp]) => entryOf(code, setUp)), repeats];
};

export function sourceConflict(id: string, { report, relay, usage, lower, upper }: Values): string | undefined {
  if (!id.startsWith('source ')) return undefined;
  if (report === 'disabled' && relay === '1') return 'A disabled source cannot trip the relay. Switch its relay off.';
  return usage === '1' && Number(lower) >= Number(upper) ? 'The lower threshold must be below the upper.' : undefined;
}
