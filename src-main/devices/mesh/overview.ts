import type { Fact, FactGroup } from '#shared/model/site';
import { type FactOptions, factOf } from '../kit/facts';
import type { Query } from '../kit/query';
import type { Replies } from '../kit/replies';
import type { Cell } from './catalog/radio';
import {
  ACCESS,
  ADDRESSES,
  CHANNEL,
  CIPHER,
  FIXED_POWER,
  HOPPING,
  MACS,
  STORED_CHANNEL,
  SWITCHED_ON,
  WHITELISTING,
} from './catalog/reads';
import { type Mesh, UNNAMED } from './mesh';
import { highest } from './quality';

export function channelText({ frequencyMhz, bandwidthMhz }: Cell): string | null {
  return frequencyMhz === null ? null : `${frequencyMhz} MHz, ${bandwidthMhz ?? 'unknown'} MHz wide`;
}

export function overviewOf(replies: Replies, mesh: Mesh): FactGroup[] {
  const fact = <T>(query: Query<T>, key: keyof T & string, more?: FactOptions<unknown>): Fact =>
    factOf(query, replies.get(query), key, { code: query.name.slice(2), ...more });
  const inWords = (id: string, label: string, text?: string | null): FactOptions<unknown> => ({
    id,
    label,
    text: text || null,
    value: null,
  });
  const stored = replies.value(STORED_CHANNEL);
  const { joined } = mesh;
  const others = mesh.others.filter(({ lost }) => !lost);
  const whileJoined = (id: string, label: string, value: string | number | null): Fact =>
    joined === false
      ? { id, label, text: '–' }
      : { id, label, value, text: joined && value !== null ? String(value) : null };
  const neighbours = others.filter(({ heard }) => heard.size > 0 && highest(heard, 'oneWay') !== 1);
  return [
    {
      id: 'mesh',
      panel: 'overview',
      title: 'Mesh',
      facts: [
        joined === null
          ? fact(ACCESS, 'joined', { text: null, value: null })
          : {
              id: 'joined',
              label: 'Access',
              code: '^DACS',
              value: joined,
              text: joined ? 'Joined' : 'Not joined',
              tone: joined ? 'good' : 'bad',
            },
        whileJoined('controlNode', 'Control node', mesh.controlNode),
        whileJoined('nodes', 'Nodes', others.length + 1),
        whileJoined('neighbours', 'Neighbours', neighbours.length),
        fact(CIPHER, 'cipher'),
        fact(WHITELISTING, 'whitelist'),
      ],
    },
    {
      id: 'radio',
      panel: 'overview',
      title: 'Radio',
      facts: [
        fact(SWITCHED_ON, 'fun'),
        fact(CHANNEL, 'frequencyMhz'),
        fact(CHANNEL, 'bandwidthMhz'),
        replies.value(FIXED_POWER)?.fixed === 1
          ? fact(FIXED_POWER, 'powerDbm', { label: 'Fixed power' })
          : fact(STORED_CHANNEL, 'powerDbm', { label: 'Stored power' }),
        fact(STORED_CHANNEL, 'frequencyMhz', inWords('storedChannel', 'Stored channel', stored && channelText(stored))),
        fact(HOPPING, 'hopping'),
      ],
    },
    {
      id: 'identity',
      panel: 'overview',
      title: 'This radio',
      facts: [
        { id: 'serial', label: 'Serial number', text: mesh.ownId === UNNAMED ? null : mesh.ownId },
        fact(
          ADDRESSES,
          'ports',
          inWords('addresses', 'IP addresses', replies.value(ADDRESSES) && mesh.ownAddresses.join(', ')),
        ),
        fact(MACS, 'macs', inWords('mac', 'MAC address', replies.value(MACS)?.macs.at(-1)?.mac)),
      ],
    },
  ];
}
