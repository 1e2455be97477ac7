import { formatMoment } from '#shared/format';
import { type Alarm, SEVERITIES, type Severity } from '#shared/model/site';
import type { NameOf } from '../state/node-names';
import { beginsWords } from '../ui/words';
import { type Episode, isUncleared } from './episodes';

export interface Filter {
  query: string;
  /** A severity, meaning that or worse; `uncleared`; `unacknowledged`; or '' for all. */
  kind: string;
  node: string;
  /** The first and last day, as `2026-03-02` on the device's clock, or '' for no limit. */
  from: string;
  to: string;
  hideLogins: boolean;
}

export const NO_FILTER: Filter = { query: '', kind: '', node: '', from: '', to: '', hideLogins: false };

function isOfKind(episode: Episode, kind: string): boolean {
  if (kind === '') return true;
  if (kind === 'uncleared') return isUncleared(episode);
  if (kind === 'unacknowledged') return episode.entry.acknowledged === false || episode.clear?.acknowledged === false;
  return SEVERITIES.indexOf(episode.entry.severity) <= SEVERITIES.indexOf(kind as Severity);
}

/** An entry with no time cannot be ruled out. */
function isWithin({ time }: Alarm, { from, to }: Filter): boolean {
  const day = time?.slice(0, 10);
  return !day || (day >= from && (!to || day <= to));
}

function wordsOf({ title, text, code, node, severity, time, event }: Alarm, nameOf: NameOf): string {
  return [title, text, code, node, nameOf(node), severity, time && formatMoment(time), event].join(' ').toLowerCase();
}

/** Gathers each episode's words once, so that a keystroke only has to look through them. */
export function searchable(episodes: readonly Episode[], nameOf: NameOf): (filter: Filter) => Episode[] {
  const words = episodes.map(({ entry }) => wordsOf(entry, nameOf));
  return (filter) => {
    const { query, kind, node, hideLogins } = filter;
    const matches = beginsWords(query);
    return episodes.filter(
      (episode, at) =>
        (!node || episode.entry.node === node) &&
        !(hideLogins && episode.entry.login) &&
        isWithin(episode.entry, filter) &&
        isOfKind(episode, kind) &&
        matches(words[at] ?? ''),
    );
  };
}
