// What must be true of every controller.
import {
  type Claim,
  claim,
  fails,
  failsIfAny,
  holds,
  optionalClaim,
  type Proof,
  type Shortfall,
} from '../../kit/claims';
import { guideTo } from '../../sms/alarm-guide';
import { get } from '../catalog';
import { CLOCK_TOLERANCE_S, clockAt, type DeviceClock, describeOffset } from '../device-clock';
import { gradeOfQuality } from '../panels/link-quality';
import { describeFallback } from '../panels/versions';
import { DISKS, NEARLY_FULL_PERCENT } from '../panels/vitals';
import type { Roster, Unit } from '../roster';
import { noAlarm } from './alarms';
import { expectRaw } from './replies';

/** AL1 and AL2 have this many values for each source (6.5). */
const VALUES_PER_SOURCE = 6;

interface Source {
  source: string;
  mode: string;
}

const rfOn = (unit: Unit): Claim =>
  claim('rf-on', 'RF is on', async ({ read }) => {
    if ((await read(get('RMM', unit))).mute !== '1') return holds();
    const fix = { text: 'Find out why it was muted, then unmute it.', panel: unit.unit ? 'nodes' : 'overview' };
    return fails({
      id: `rf-muted/${unit.id}`,
      severity: 'critical',
      text: 'RF is muted, so there is no coverage',
      fix,
    });
  });

/** ALARMCONFIG cannot be sent to a node, whose sources are known only from the attributes that bundle them. */
async function sourcesOf(proof: Proof, { unit }: Unit): Promise<Source[]> {
  if (unit === undefined && (await proof.readIfPresent(get('ALARMCONFIG')))) {
    const { items, unreadable } = await proof.read(get('ALARMCONFIG'));
    await expectRaw(proof, get('ALARMCONFIG'), () => items.length > 0 && unreadable.length === 0);
    return items;
  }
  const found: Source[] = [];
  for (const bundle of [get('AL1', { unit }), get('AL2', { unit })]) {
    if (!(await proof.readIfPresent(bundle))) continue;
    const { sources } = await proof.readWithGaps(bundle);
    // The decoder passes over a source whose values are damaged.
    const isWhole = (raw: string): boolean => raw.trim().split(/\s+/).length < (sources.length + 1) * VALUES_PER_SOURCE;
    await expectRaw(proof, bundle, (raw) => isWhole(raw) && sources.every(({ mode }) => mode !== null));
    found.push(
      ...sources.map(({ source, mode }, at) => ({ source: source ?? `${bundle.name} #${at + 1}`, mode: mode ?? '' })),
    );
  }
  const heat = await proof.readIfPresent(get('ALA', { unit, args: ['TEM'] }));
  return heat ? [...found, { source: 'TEM', mode: heat.mode }] : found;
}

const sourcesOn = (unit: Unit): Claim =>
  optionalClaim('sources-on', 'Its alarm sources are measured and reported', async (proof) => {
    const sources = await sourcesOf(proof, unit);
    const shortfall = (kind: string, severity: Shortfall['severity'], text: string, found: Source[]): Shortfall[] => {
      if (found.length === 0) return [];
      const evidence = found.map(({ source, mode }) => `${source} is in mode ${mode}`);
      const fix = { text: 'Enable each one that is not off on purpose.', panel: 'settings/alarms' };
      const names = found.map(({ source }) => source).join(', ');
      return [{ id: `${kind}/${unit.id}`, severity, text: `${text}: ${names}`, evidence, fix }];
    };
    const disabled = sources.filter(({ mode }) => mode === '4');
    // Logins and the like are often left unsent on purpose.
    const unsent = sources.filter(({ source, mode }) => (mode === '1' || mode === '3') && !guideTo(source, '').notice);
    return failsIfAny([
      ...shortfall('sources-disabled', 'minor', 'Alarm sources are disabled, and always read OK', disabled),
      ...shortfall('sources-unsent', 'warning', 'Alarm sources are never reported', unsent),
    ]);
  });

const soundLink = (unit: Unit): Claim =>
  claim('sound-link', 'The fibre link is sound', async (proof) => {
    const { qualityPercent } = await proof.read(get('RQL', unit));
    const grade = gradeOfQuality(qualityPercent, (await proof.readWithGaps(get('RXQ', unit))).inError);
    await expectRaw(proof, get('RQL', unit), () => grade !== undefined);
    const figure = `${qualityPercent}% of packets arrive whole`;
    if (grade !== 'poor' && grade !== 'fair') return holds(figure);
    return fails({
      id: `poor-link/${unit.id}`,
      severity: grade === 'poor' ? 'major' : 'warning',
      text: `The fibre link is ${grade}: ${figure}`,
      fix: { text: guideTo('RXQ', '').advice, panel: 'signal' },
    });
  });

const validated = (unit: Unit): Claim =>
  optionalClaim('firmware-validated', 'The running firmware is validated', async ({ readWithGaps }) => {
    if (!describeFallback(await readWithGaps(get('FMW FALLBACK LIST', unit)))) return holds();
    return fails({
      id: `firmware-unvalidated/${unit.id}`,
      severity: 'warning',
      text: 'The running firmware is not validated',
      fix: { text: 'Validate it once the site has proved to work with it.', panel: 'firmware' },
    });
  });

/** What an installation leaves behind has not been checked, and the controller restarts after it (15.11.10). */
const notInstalling = (unit: Unit): Claim =>
  optionalClaim('not-installing', 'No firmware is being installed', async ({ readWithGaps }) => {
    const { state, file } = await readWithGaps(get('FMW INSTALL STATUS', unit));
    if (state !== 'running' && state !== 'failed-restarting') return holds();
    return fails({
      id: `installing/${unit.id}`,
      severity: 'major',
      text: `The installation of ${file} has not ended`,
      fix: { text: 'Wait until the controller has restarted, then check again.', panel: 'firmware' },
    });
  });

export async function readClock(proof: Proof, unit: Unit): Promise<DeviceClock> {
  const [time, date] = [await proof.attempt(get('TIM', unit)), await proof.attempt(get('DAT', unit))];
  const read = { time: (await proof.read(get('TIM', unit))).time, date: (await proof.read(get('DAT', unit))).date };
  return clockAt({ date: read.date, at: date.at }, { time: read.time, at: time.at });
}

const rightTime = (unit: Unit): Claim =>
  claim('right-time', 'The clock agrees with the laptop’s', async (proof) => {
    const { offsetS } = await readClock(proof, unit);
    if (Math.abs(offsetS) <= CLOCK_TOLERANCE_S) return holds();
    return fails({
      id: `clock/${unit.id}`,
      severity: 'warning',
      text: `The clock is ${describeOffset(offsetS)}`,
      fix: {
        text: 'Unless the network keeps another time zone, set the clock from the laptop.',
        panel: 'settings/site',
      },
    });
  });

const diskRoom = (unit: Unit): Claim =>
  optionalClaim('disk-room', 'There is room on the disks', async ({ read }) => {
    const use = await read(get('SPC', unit));
    const full = DISKS.filter(([key]) => use[key] >= NEARLY_FULL_PERCENT);
    if (full.length === 0) return holds();
    return fails({
      id: `disk-full/${unit.id}`,
      severity: 'minor',
      text: full.map(([key, label]) => `${label} is ${use[key]}% full`).join('; '),
      fix: { text: 'Delete stored files that are not needed, then clean up (ACT FMW CLEANUP).', panel: 'firmware' },
    });
  });

export function unitClaims(unit: Unit, roster: Roster): Claim[] {
  const claims = [
    rfOn,
    sourcesOn,
    ...(unit.number === 0 ? [] : [soundLink]),
    validated,
    notInstalling,
    rightTime,
    diskRoom,
  ];
  return [noAlarm(unit, roster), ...claims.map((make) => make(unit))];
}
