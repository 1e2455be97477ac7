import type { Alarm } from '#shared/model/site';
import { ACCESS, SWITCHED_ON, TRANSMISSION } from './catalog/reads';
import type { Mesh, Peer } from './mesh';
import { type Heard, highest, type Quantity } from './quality';
import type { Radio } from './radio';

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

export function alarm(code: keyof typeof CONDITIONS, node: string, text: string, raw = ''): Alarm {
  const key = `${code}/${node}`;
  return { key, condition: key, node, event: null, time: null, code, text, ...CONDITIONS[code], ...(raw && { raw }) };
}

export function linkAlarms(serial: string, heard: Heard, { weak, lossy }: Pick<Peer, 'weak' | 'lossy'>): Alarm[] {
  if (!weak && !lossy) return [];
  const raw = [...heard.values()].map((measurement) => measurement.raw).join('\n');
  const best = (key: Quantity): number | string => highest(heard, key) ?? 'unknown';
  return [
    weak && alarm('WEAK_LINK', serial, `RSRP is ${best('rsrpDbm')} dBm and SNR ${best('snrDb')} dB`, raw),
    lossy && alarm('HIGH_ERRORS', serial, `${best('errorPercent')}% of blocks arrive damaged`, raw),
  ].filter((raised) => raised !== false);
}

export const lostAlarm = (serial: string): Alarm => alarm('NODE_LOST', serial, `${serial} has left the mesh`);

export function alarmsOf({ replies, transmission, transmissionText }: Radio, mesh: Mesh): Alarm[] {
  const transmitting =
    transmission === 'off'
      ? []
      : [alarm('CONTINUOUS_TX', mesh.ownId, transmissionText, replies.get(TRANSMISSION)?.raw)];
  const ofPeer = (peer: Peer): Alarm[] =>
    peer.lost ? [lostAlarm(peer.serial)] : linkAlarms(peer.serial, peer.heard, peer);
  if (mesh.joined !== false) return [...transmitting, ...[mesh.own, ...mesh.others].flatMap(ofPeer)];
  // A radio that is out of the mesh knows nothing of the others, so none of them is called lost.
  const text = replies.value(SWITCHED_ON)?.fun === 0 ? 'The radio is switched off' : 'The radio has not joined a mesh';
  return [...transmitting, alarm('NOT_JOINED', mesh.ownId, text, replies.get(ACCESS)?.raw)];
}
