// What every controller can tell of itself: shown in Overview for the one on the cable, and in a node's detail.
import type { Fact } from '#shared/model/site';
import type { Replies } from '../../kit/replies';
import { get } from '../catalog';
import { CLOCK_TOLERANCE_S, clockOf, describeOffset } from '../device-clock';
import { amount, duration, either, factsFrom, fieldFact, type Said, spaced, UNKNOWN, words } from './facts';

/** The manual's healthy example has its system disk at 87% (9.16). */
export const NEARLY_FULL_PERCENT = 90;

export const DISKS = [
  ['systemDiskPercent', 'System disk'],
  ['firmwareDiskPercent', 'Firmware disk'],
  ['tempDiskPercent', 'Temporary disk'],
] as const;

function use(percent: number | null): Said {
  if (percent === null) return UNKNOWN;
  const tone = percent >= 97 ? 'bad' : percent >= NEARLY_FULL_PERCENT ? 'warning' : undefined;
  return { ...amount(percent, '%'), tone, fraction: Math.min(1, Math.max(0, percent / 100)) };
}

export function clockFacts(replies: Replies, unit?: string): Fact[] {
  const [date, time] = [replies.get(get('DAT', { unit })), replies.get(get('TIM', { unit }))];
  if (!date || !time) return [];
  const clock = clockOf(date, time);
  const evidence = { raw: `${date.raw} ${time.raw}`, problem: date.problem ?? time.problem };
  const offset: Said = clock
    ? {
        text: describeOffset(clock.offsetS).replace(/^in/, 'In'),
        value: clock.offsetS,
        tone: Math.abs(clock.offsetS) > CLOCK_TOLERANCE_S ? 'warning' : 'good',
      }
    : UNKNOWN;
  return [
    { id: 'clock', label: 'Clock when read', code: 'TIM', ...words(spaced(clock?.time)), ...evidence },
    { id: 'clockOffsetS', label: 'Clock is', ...offset, ...evidence },
  ];
}

export function controllerFacts(replies: Replies, unit?: string): Fact[] {
  const fact = factsFrom(replies, unit);
  return [
    ...fieldFact(replies, get('SUT', { unit }), 'uptimeS', { label: 'Up for', words: duration }),
    ...fieldFact(replies, get('CTM', { unit }), 'temperatureC', { label: 'Temperature' }),
    ...fact('load', 'Load: now, 5, 15 min', 'SPC', ({ load, load5Min, load15Min }) => ({
      text: load === null ? null : [load, load5Min, load15Min].map((each) => each?.toFixed(2) ?? '?').join(', '),
      value: load,
    })),
    ...([['memoryPercent', 'Memory'], ...DISKS] as const).flatMap(([id, label]) =>
      fact(id, label, 'SPC', (counters) => use(counters[id])),
    ),
  ];
}

export function doorFact(replies: Replies, unit?: string): Fact[] {
  const alarm = replies.value(get('DOO', { unit }))?.inError;
  return factsFrom(replies, unit)('door', 'Door', 'DST', ({ open }) =>
    either(open, alarm ? ['Closed, still in alarm', 'warning'] : ['Closed', 'good'], [
      'Open',
      alarm ? 'bad' : 'warning',
    ]),
  );
}

export function muteFact(replies: Replies, unit?: string): Fact[] {
  return factsFrom(replies, unit)('rfMuted', 'RF', 'RMM', ({ mute }) =>
    mute === '2'
      ? { text: 'Cannot be muted', value: false }
      : either(mute && mute === '1', ['On air', 'good'], ['Muted', 'bad']),
  );
}
