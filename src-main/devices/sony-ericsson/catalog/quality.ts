// The 3G quality of service of a data context.
import { choices } from '#shared/catalog/values';
import { at, caution, num, optional, pick, rows, str } from '../../at';
import { ensemble, more, supports } from './common';

const SUBSCRIBED = 'As subscribed';
const cid = num('cid', 'Context', { min: 1 });
const upTo = <N extends string>(name: N, label: string, max: number, unit?: string) =>
  num(name, label, { min: 1, max, wider: true, special: choices({ 0: SUBSCRIBED }), ...(unit && { unit }) });
const ratio = <N extends string>(name: N, label: string) =>
  str(name, label, { pattern: '\\dE\\d', expects: 'a ratio such as 5E3 for 5 in 1000, or 0E0 for as subscribed' });

/** Only a request may leave a choice to the subscription. */
function profile(requested: boolean) {
  const one = <N extends string>(name: N, label: string, labels: string[]) =>
    pick(name, label, Object.fromEntries([...labels, ...(requested ? [SUBSCRIBED] : [])].entries()));
  return optional(
    one('trafficClass', 'Traffic class', ['Conversational', 'Streaming', 'Interactive', 'Background']),
    upTo('maxUpKbps', 'Top rate up', 384, 'kbit/s'),
    upTo('maxDownKbps', 'Top rate down', 384, 'kbit/s'),
    upTo('guaranteedUpKbps', 'Guaranteed rate up', 384, 'kbit/s'),
    upTo('guaranteedDownKbps', 'Guaranteed rate down', 384, 'kbit/s'),
    one('inOrder', 'Deliver in order', ['No', 'Yes']),
    upTo('largestSdu', 'Largest SDU', 153),
    ratio('sduErrors', 'SDU error ratio'),
    ratio('bitErrors', 'Residual bit error ratio'),
    one('damaged', 'Damaged SDUs', ['Dropped', 'Delivered', 'Not detected']),
    upTo('delayMs', 'Transfer delay', 254, 'ms'),
    upTo('priority', 'Priority', 3),
  );
}

function wanted<N extends string>(name: N, summary: string, slots: ReturnType<typeof profile>) {
  return at(name, {
    summary,
    keywords: ['qos', 'umts', 'bitrate'],
    notes: 'GPRS and EDGE allow lower rates than UMTS. The phone rounds a rate down to one that it can ask for.',
    cautions: [caution("The context's profile is replaced or deleted. The network may then refuse the context.")],
    readBack: false,
    set: [cid, ...slots],
    read: rows('profiles', 'Profiles', [cid, ...slots]),
    test: supports(str('pdpType', 'Context type'), ...slots),
  });
}

export const quality = ensemble('S15', 'Packet data', [
  wanted('+CGEQREQ', 'The quality of service to ask for on a context', profile(true)),
  wanted('+CGEQMIN', 'The least quality of service to accept on a context', profile(false)),
  at('+CGEQNEG', {
    summary: 'The quality of service that the network granted',
    keywords: ['qos', 'umts', 'bitrate'],
    set: {
      params: [{ ...cid, initial: '1' }, more('Further contexts', '\\d+', '2,3')],
      reply: rows('profiles', 'Profiles', [cid, ...profile(false)]),
      risk: 'read',
    },
  }),
]);
