import { connectionApi } from '#shared/api/connection';
import type { ConnectionStatus } from '#shared/model/connection';
import { countBy, type Recording, type SiteHistory } from '#shared/model/recording';
import type { Replayed } from '../state/replay';

/** The id under which the window remembers the replay's chosen panel and node. */
export const REPLAYED = 'replay';

function statusOf({ title, device }: Recording): ConnectionStatus {
  return {
    id: REPLAYED,
    profile: { target: title },
    device,
    extension: null,
    detected: null,
    parent: null,
    title,
    link: { kind: 'released' },
    line: null,
    stance: { kind: 'unknown' },
    paused: 'this is a replay',
    resting: false,
    keepWatching: false,
    notice: null,
    simulator: null,
    rxBytes: 0,
    txBytes: 0,
  };
}

function upTo<T extends { at: number }>(items: readonly T[], at: number): T[] {
  return items.slice(0, countBy(items, at));
}

export function replayedAt(recording: Recording, history: SiteHistory, at: number): Replayed {
  const { traffic, samples, alarmLog } = connectionApi;
  return {
    status: statusOf(recording),
    site: history.at(at),
    feeds: {
      [traffic.name]: upTo(recording.traffic, at),
      [samples.name]: upTo(recording.samples, at),
      [alarmLog.name]: upTo(recording.alarmLog, at).map(({ alarm }) => alarm),
    },
  };
}
