import type { Message } from '#shared/model/messages';
import type { Sms } from './pdu';

/** One place of the modem's memory, or an SMS that it handed over without keeping. */
export interface Kept extends Sms {
  /** Negative for one that is not stored. */
  index: number;
  /** As in PDU mode. */
  status: number | null;
}

type Parts = [Kept, ...Kept[]];

const STATES: Message['state'][] = ['new', 'received', 'draft', 'sent'];
const GAP = ' […] ';

/** The SMS that make up each message. A reference comes round again, so a part that is there twice starts another. */
export function groupParts(kept: Iterable<Kept>): Parts[] {
  const groups: Parts[] = [];
  const open = new Map<string, Parts>();
  for (const sms of [...kept].sort((a, b) => (a.time ?? '').localeCompare(b.time ?? '') || a.index - b.index)) {
    const { from, to, part } = sms;
    const key = JSON.stringify([from, to, part?.ref, part?.total]);
    const group = part && open.get(key);
    if (group && !group.some((other) => other.part?.index === part.index)) group.push(sms);
    else {
      const fresh: Parts = [sms];
      groups.push(fresh);
      open.set(key, fresh);
    }
  }
  return groups.reverse();
}

export function messageOf(group: Parts): Message {
  const [first] = group;
  const total = first.part?.total ?? 1;
  const inOrder = Array.from({ length: total }, (_, at) => group.find(({ part }) => (part?.index ?? 1) === at + 1));
  const readable = group.every(({ text }) => text !== null);
  const text = inOrder.map((sms, at) => sms?.text ?? (at === 0 || inOrder[at - 1] ? GAP : '')).join('');
  const state = group.some(({ status }) => status === 0) ? 'new' : (STATES[first.status ?? 1] ?? 'received');
  return {
    id: group.map(({ index }) => index).join('+'),
    state: first.delivery ? 'report' : state,
    party: first.from || first.to || null,
    time: first.time?.slice(0, 19) ?? null,
    text: first.delivery ?? (readable ? text : null),
    ...(!readable && !first.delivery && { dataHex: inOrder.map((sms) => sms?.dataHex ?? '').join('') }),
    parts: { found: group.length, total },
    stored: first.index >= 0,
  };
}
