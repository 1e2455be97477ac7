import type { Alarm, Banner } from '#shared/model/site';
import type { Mesh, Peer } from './mesh';
import { highest } from './quality';
import { AWAITS_RESTART, type Radio } from './radio';

const CONDITIONS = {
  NOT_JOINED: {
    severity: 'critical',
    title: 'Not joined',
    advice: 'Check that the frequency, bandwidth and key are those of the mesh, then the antennas.',
  },
  CONTINUOUS_TX: {
    severity: 'critical',
    title: 'Continuous transmission left on',
    advice: 'Stop it before you leave the site. It jams that frequency.',
  },
  NODE_LOST: {
    severity: 'major',
    title: 'Node lost',
    advice: 'Check its power and whether it has moved out of range. If it was taken away, forget it under Nodes.',
  },
  WEAK_LINK: {
    severity: 'minor',
    title: 'Weak link',
    advice: 'Aim or raise the antennas, check their cables, or put a node in between.',
  },
  HIGH_ERRORS: {
    severity: 'minor',
    title: 'High error rate',
    advice: 'With a strong signal, suspect interference: try another preset, or frequency hopping.',
  },
} as const satisfies Record<string, Pick<Alarm, 'severity' | 'title' | 'advice'>>;

function alarm(code: keyof typeof CONDITIONS, node: string, text: string, raw = ''): Alarm {
  const key = `${code}/${node}`;
  return { key, condition: key, node, event: null, time: null, code, text, ...CONDITIONS[code], ...(raw && { raw }) };
}

function transmissionText(radio: Radio): string {
  if (radio.transmission === 'stopping') return 'Continuous transmission goes on until the radio is restarted';
  const { frequencyMhz, powerDbm } = radio.data('^DSONCTX');
  return `Continuous transmission is on${frequencyMhz ? ` at ${frequencyMhz} MHz, ${powerDbm ?? 'unknown'} dBm` : ''}`;
}

function peerAlarms({ serial, lost, weak, lossy, heard }: Peer): Alarm[] {
  if (!lost && !weak && !lossy) return [];
  const raw = [...heard.values()].map((measurement) => measurement.raw).join('\n');
  const best = (key: string): number | string => highest(heard, key) ?? 'unknown';
  return [
    lost && alarm('NODE_LOST', serial, `${serial} has left the mesh`),
    weak && alarm('WEAK_LINK', serial, `RSRP is ${best('rsrpDbm')} dBm and SNR ${best('snrDb')} dB`, raw),
    lossy && alarm('HIGH_ERRORS', serial, `${best('errorPercent')}% of blocks arrive damaged`, raw),
  ].filter((raised) => raised !== false);
}

export function alarmsOf(radio: Radio, mesh: Mesh): Alarm[] {
  const transmitting =
    radio.transmission === 'off'
      ? []
      : [alarm('CONTINUOUS_TX', mesh.ownId, transmissionText(radio), radio.raw('^DSONCTX'))];
  if (mesh.joined !== false) return [...transmitting, ...[mesh.own, ...mesh.others].flatMap(peerAlarms)];
  // A radio that is out of the mesh knows nothing of the others, so none of them is called lost.
  const text = radio.data('+CFUN').fun === 0 ? 'The radio is switched off' : 'The radio has not joined a mesh';
  return [...transmitting, alarm('NOT_JOINED', mesh.ownId, text, radio.raw('^DACS'))];
}

export function waitingText(radio: Radio): string {
  return `Waiting for a radio restart: ${[...radio.waiting].map((name) => AWAITS_RESTART[name]).join('; ')}.`;
}

export function bannersOf(radio: Radio): Banner[] {
  const banners: Banner[] = [];
  if (radio.transmission !== 'off') {
    banners.push({ id: 'transmitting', tone: 'bad', text: `${transmissionText(radio)}.`, action: 'stopTransmitting' });
  }
  if (radio.waiting.size > 0) {
    banners.push({ id: 'restart', tone: 'warning', text: waitingText(radio), action: 'restartRadio' });
  }
  return banners;
}
