// What is checked on every controller that answers.

import { guideTo } from '../alarm-guide';
import { CLOCK_TOLERANCE_S, clockOf, describeOffset } from '../device-clock';
import { gradeOfLink } from '../panels/link-quality';
import { describeFallback } from '../panels/versions';
import { DISKS, NEARLY_FULL_PERCENT } from '../panels/vitals';
import { type Inspection, noDashes } from './inspection';

async function mute(unit: Inspection): Promise<void> {
  const setting = await unit.read('RMM', 'RF mute', { isKnown: noDashes });
  if (setting?.data.mute !== '1') return;
  const fix = { text: 'Find out why it was muted, then unmute it.', panel: unit.subject.unit ? 'nodes' : 'overview' };
  unit.find('rf-muted', 'critical', 'RF is muted, so there is no coverage', [setting.evidence], fix);
}

/** ALARMCONFIG cannot be sent to a node, whose sources are known only from the attributes that bundle them. */
async function alarmSources(unit: Inspection): Promise<void> {
  const what = 'The set-up of the alarm sources';
  const sources: { source: string | null; mode: string | null }[] = [];
  if (unit.subject.unit === undefined) {
    const all = await unit.read('ALARMCONFIG', what, { isKnown: ({ unreadable }) => unreadable.length === 0 });
    sources.push(...(all?.data.items ?? []));
  } else {
    for (const name of ['AL1', 'AL2'] as const) sources.push(...((await unit.read(name, what))?.data.sources ?? []));
    const temperature = await unit.read('ALA', what, { args: ['TEM'] });
    if (temperature) sources.push({ source: 'TEM', mode: temperature.data.mode });
  }
  const report = (id: string, severity: 'minor' | 'warning', text: string, found: typeof sources): void => {
    if (found.length === 0) return;
    const evidence = found.map(({ source, mode }) => `${source} is in mode ${mode}`);
    const fix = { text: 'Enable each one that is not off on purpose.', panel: 'settings/alarms' };
    unit.find(id, severity, `${text}: ${found.map(({ source }) => source).join(', ')}`, evidence, fix);
  };
  const disabled = sources.filter(({ mode }) => mode === '4');
  // Logins and the like are often left unsent on purpose.
  const unsent = sources.filter(
    ({ source, mode }) => (mode === '1' || mode === '3') && !guideTo(source ?? '', '').notice,
  );
  report('sources-disabled', 'minor', 'Alarm sources are disabled, and always read OK', disabled);
  report('sources-unsent', 'warning', 'Alarm sources are never reported', unsent);
}

async function link(unit: Inspection): Promise<void> {
  if (unit.subject.number === 0) return;
  const quality = await unit.read('RQL', 'Link quality', { isKnown: noDashes });
  const alarm = await unit.read('RXQ', 'The data quality alarm');
  const grade = gradeOfLink(unit.context.replies, unit.subject.unit);
  if (grade !== 'poor' && grade !== 'fair') return;
  const text = `The fibre link is ${grade}${quality ? `: ${quality.data.qualityPercent}% of packets arrive whole` : ''}`;
  const evidence = [quality?.evidence ?? [], alarm?.evidence ?? []].flat();
  const fix = { text: guideTo('RXQ', '').advice, panel: 'signal' };
  unit.find('poor-link', grade === 'poor' ? 'major' : 'warning', text, evidence, fix);
}

async function validated(unit: Inspection): Promise<void> {
  const list = await unit.read('FMW FALLBACK LIST', 'The firmware fallback');
  if (!list || !describeFallback(list.data)) return;
  const fix = { text: 'Validate it once the site has proved to work with it.', panel: 'firmware' };
  unit.find('firmware-unvalidated', 'warning', 'The running firmware is not validated', [list.evidence], fix);
}

async function clock(unit: Inspection): Promise<void> {
  const date = await unit.read('DAT', 'The date', { isKnown: noDashes });
  const time = await unit.read('TIM', 'The time', { isKnown: noDashes });
  const offsetS = date && time && clockOf(date, time)?.offsetS;
  if (!date || !time || !offsetS || Math.abs(offsetS) <= CLOCK_TOLERANCE_S) return;
  const fix = {
    text: 'Unless the network keeps another time zone, set the clock from the laptop.',
    panel: 'settings/site',
  };
  unit.find('clock', 'warning', `The clock is ${describeOffset(offsetS)}`, [date.evidence, time.evidence], fix);
}

async function disks(unit: Inspection): Promise<void> {
  const keys = Object.keys(DISKS) as (keyof typeof DISKS)[];
  const use = await unit.read('SPC', 'Disk use', { isKnown: (data) => keys.every((key) => data[key] !== null) });
  const full = keys.filter((key) => (use?.data[key] ?? 0) >= NEARLY_FULL_PERCENT);
  if (!use || full.length === 0) return;
  const text = full.map((key) => `${DISKS[key]} is ${use.data[key]}% full`).join('; ');
  const fix = { text: 'Delete stored files that are not needed, then clean up (ACT FMW CLEANUP).', panel: 'firmware' };
  unit.find('disk-full', 'minor', text, [use.evidence], fix);
}

/** Firmware is compared from the master's list, where a node that has not told its versions differs from nothing. */
async function versions(unit: Inspection): Promise<void> {
  const { number, unit: address, id } = unit.subject;
  const known = unit.context.driver.site.firmware.some(({ node, version }) => node === id && version !== null);
  if (number > 0 && address !== undefined && !known) await unit.read('SWV', 'The firmware versions');
}

export const UNIT_CHECKS = [mute, alarmSources, link, versions, validated, clock, disks];
