import type { NumberType, Param, Values } from '#shared/catalog/types';
import { choice, decimal, fromWire, integer, param, toWire } from '#shared/catalog/values';
import type { SettingValues } from '#shared/model/settings';
import { guideTo } from '../alarm-guide';
import type { ReplyOf } from '../catalog';
import { type Asker, garbled } from './asker';
import { linesOfChanged, paramOf, plain, type Spec, type Topic } from './spec';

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
async function inBulk(ask: Asker): Promise<Map<string, Source>> {
  const config = ask.node === undefined ? await ask.ifFitted('ALARMCONFIG') : undefined;
  if (config) return new Map(config.items.map((item) => [item.source, item]));
  const ratings = (await ask.ifFitted('AC1'))?.sources ?? [];
  const sources = new Map<string, Source>();
  for (const name of ['AL1', 'AL2', 'AL3'] as const) {
    for (const { source, ...setUp } of (await ask.ifFitted(name))?.sources ?? []) {
      if (source) sources.set(source, { ...setUp, ...ratings.find((rating) => rating.source === source) });
    }
  }
  return sources;
}

async function readSource(ask: Asker, code: string, few: boolean): Promise<Source> {
  const known = few ? undefined : (await inBulk(ask)).get(code);
  const setUp = known && known.delayS !== null ? known : await ask.data('ALA', code);
  return {
    ...setUp,
    severity: known?.severity ?? (await ask.data('ASE', code)).severity,
    class: known?.class ?? (await ask.data('ACL', code)).class,
  };
}

function specOf(code: string, { thresholds }: SetUp): Spec {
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
      paramOf('ALA', 'delayS'),
      paramOf('ASE', 'severity'),
      paramOf('ACL', 'class'),
    ],
    async read(ask, few) {
      const source = await readSource(ask, code, few);
      // SET ALA takes every value at once, so one that is unknown could only be guessed.
      if (Object.values(source).includes(null)) throw garbled(`GET ALA ${code}`, '');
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
      const range = [lower, upper].map((limit) => toWire(limit, values[limit.name] ?? '')).join(' ');
      const setUp = [mode, 1 - Number(acknowledge), usage, range, Number(delayS)].join(' ');
      return linesOfChanged(values, before, [
        [['report', 'relay', 'acknowledge', 'lower', 'upper', 'delayS'], `SET ALA ${code} ${setUp}`],
        [['severity'], `SET ASE ${code} ${values.severity}`],
        [['class'], `SET ACL ${code} ${values.class}`],
      ]);
    },
  };
}

export const alarmSources: Topic = async (ask) => {
  const sources = await inBulk(ask);
  for (const code of ask.node === undefined ? [] : MODEL_SOURCES) {
    const setUp = await ask.ifFitted('ALA', code);
    if (setUp) sources.set(code, setUp);
  }
  const repeats = plain('MAR', 'Least time between repeats', { screen: 'alarms', group: 'All sources' });
  return [...[...sources].map(([code, setUp]) => specOf(code, setUp)), repeats];
};

function conflictIn({ report, relay, usage, lower, upper }: Values): string | undefined {
  if (report === 'disabled' && relay === '1') return 'A disabled source cannot trip the relay. Switch its relay off.';
  return usage === '1' && Number(lower) >= Number(upper) ? 'The lower threshold must be below the upper.' : undefined;
}

export function sourceConflicts(values: SettingValues): [id: string, why: string | undefined][] {
  return Object.entries(values).flatMap(([id, source]) => (id.startsWith('source ') ? [[id, conflictIn(source)]] : []));
}
