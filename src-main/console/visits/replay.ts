import { setImmediate } from 'node:timers/promises';
import type { TrafficEntry } from '#shared/exchange';
import type { Recording } from '#shared/model/recording';
import type { Device } from '../../devices/device';
import { offlineUnit } from './offline-unit';
import { PanelChanges } from './panel-changes';

/** A longer log moves its panels several exchanges at a time. */
const MOST_FRAMES = 2000;
const UNTIMED = 'This log has no times, so those in plots and clock differences mean nothing.';

export interface Conversation {
  title: string;
  device: Device;
  /** Decoded. Secrets need not be masked. */
  entries: readonly TrafficEntry[];
  /** False where the entries' times mean nothing. */
  timed: boolean;
}

/** What the panels would have shown of a conversation that Craftport did not record itself. */
export async function replayOf({ title, device, entries, timed }: Conversation): Promise<Recording> {
  const startedAt = timed ? (entries[0]?.at ?? 0) : 0;
  let now = startedAt;
  const { unit, panels } = offlineUnit(device, () => now);
  const film = new PanelChanges(panels);
  const lists: Pick<Recording, 'frames' | 'traffic' | 'alarmLog' | 'samples'> = {
    frames: [{ at: now, patch: await film.next() }],
    traffic: [],
    alarmLog: [],
    samples: [],
  };
  unit.traffic.on((entry) => lists.traffic.push(entry));
  panels.samples.added.on((samples) => lists.samples.push(...samples));
  panels.alarmLog.added.on((alarms) => {
    for (const alarm of alarms) lists.alarmLog.push({ at: now, alarm });
  });

  const stride = Math.ceil(entries.length / MOST_FRAMES);
  for (const [index, entry] of entries.entries()) {
    now = timed ? Math.max(now, entry.at) : (index + 1) * 1000;
    if (entry.type === 'exchange') unit.session.exchanges.emit({ ...entry, at: now });
    else if (entry.type === 'report') unit.session.reports.emit({ ...entry, at: now });
    else lists.traffic.push({ ...entry, at: now });
    if ((entries.length - 1 - index) % stride > 0) continue;
    const patch = await film.next();
    if (patch.length > 0) lists.frames.push({ at: now, patch });
    // Open connections share this process.
    await setImmediate();
  }
  unit.dispose();
  const nothing = { capture: [], events: [], runs: [], gaps: timed ? [] : [UNTIMED] };
  return { title, device: device.name, simulated: false, timed, startedAt, endedAt: now, ...lists, ...nothing };
}
