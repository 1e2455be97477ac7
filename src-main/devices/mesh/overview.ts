import type { Data } from '#shared/exchange';
import type { Fact, FactGroup } from '#shared/model/site';
import { CIPHERS } from './catalog/values';
import { type Mesh, UNNAMED } from './mesh';
import type { Radio } from './radio';

const withUnit = (value: unknown, unit: string): string | null =>
  typeof value === 'number' ? `${value} ${unit}` : null;
const onOff = (value: unknown): string | undefined => ['Off', 'On'][Number(value ?? -1)];

export function channelText({ frequencyMhz, bandwidthMhz }: Data): string | null {
  return typeof frequencyMhz === 'number' ? `${frequencyMhz} MHz, ${bandwidthMhz ?? 'unknown'} MHz wide` : null;
}

/** The last that it lists is one that was set, where there is such. */
export function macOf({ macs }: Data): { source: number | null; mac: string | null } | undefined {
  return (macs as ReturnType<typeof macOf>[] | undefined)?.at(-1);
}

export function overviewOf(radio: Radio, mesh: Mesh): FactGroup[] {
  const { joined } = mesh;
  const others = mesh.others.filter(({ lost }) => !lost);
  const whileJoined = (id: string, label: string, value: string | number | null): Fact =>
    joined === false
      ? { id, label, text: '–' }
      : { id, label, value, text: joined && value !== null ? String(value) : null };
  const fixed = radio.data('^DSONSFTP').fixed === 1;
  return [
    {
      id: 'mesh',
      panel: 'overview',
      title: 'Mesh',
      facts: [
        joined === null
          ? radio.fact('^DACS', 'joined', 'Access', () => null)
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
        whileJoined('neighbours', 'Neighbours', others.filter(({ heard }) => heard.size > 0).length),
        radio.fact('^DCIAC', 'cipher', 'Cipher', ({ cipher }) => CIPHERS[cipher as 0]),
        radio.fact('^DSONMWLS', 'whitelist', 'Whitelist', ({ whitelist }) => onOff(whitelist)),
      ],
    },
    {
      id: 'radio',
      panel: 'overview',
      title: 'Radio',
      facts: [
        radio.fact('+CFUN', 'fun', 'Radio', ({ fun }) => onOff(fun)),
        radio.fact('^DRPC', 'frequencyMhz', 'Frequency', ({ frequencyMhz }) => withUnit(frequencyMhz, 'MHz')),
        radio.fact('^DRPC', 'bandwidthMhz', 'Bandwidth', ({ bandwidthMhz }) => withUnit(bandwidthMhz, 'MHz')),
        radio.fact(fixed ? '^DSONSFTP' : '^DRPS', 'powerDbm', fixed ? 'Fixed power' : 'Stored power', ({ powerDbm }) =>
          withUnit(powerDbm, 'dBm'),
        ),
        radio.fact('^DRPS', 'storedChannel', 'Stored channel', channelText),
        radio.fact('^DFHC', 'hopping', 'Frequency hopping', ({ hopping }) => onOff(hopping)),
      ],
    },
    {
      id: 'identity',
      panel: 'overview',
      title: 'This radio',
      facts: [
        { id: 'serial', label: 'Serial number', text: mesh.ownId === UNNAMED ? null : mesh.ownId },
        radio.fact('^NETIFCFG', 'addresses', 'IP addresses', () => mesh.ownAddresses.join(', ') || null),
        radio.fact('^MACCFG', 'mac', 'MAC address', (data) => macOf(data)?.mac),
      ],
    },
  ];
}
