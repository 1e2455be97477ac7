// What a certificate stands on.
import { createHash } from 'node:crypto';
import { exchangesIn } from '../visits/reader';
import type { Subject } from './subject';

export interface Basis {
  /** SHA-256, in hex. */
  digest: string;
  /** When each line was sent that is not known only to read. The catalog may lack it, and then it made no event. */
  writtenAt: number[];
}

/**
 * The digest covers all that the certificate says, and the traffic up to the visit's last event. Polls after that, the
 * visit's folder and its signatures are left out: it holds while the visit is signed, closed and sent on.
 */
export async function basisOf(subject: Subject, folder: string, onlyReads: (line: string) => boolean): Promise<Basis> {
  const { visit, recording, site } = subject;
  const { startedAt, timeZone, title, device, identity, simulated, technician, customer = '', workOrder = '' } = visit;
  const hash = createHash('sha256').update(
    JSON.stringify([
      [startedAt, timeZone, title, device, identity, simulated, visit.state === 'cut-off'],
      [visit.site, technician, customer, workOrder],
      [recording.events, recording.runs, subject.damage],
      [site.nodes.map(({ id, name, model }) => [id, name, model]), site.firmware, site.banners],
    ]),
  );
  const lastEventAt = recording.events.findLast(({ type }) => type !== 'note')?.at ?? 0;
  const writtenAt: number[] = [];
  for await (const { at, command, origin, text } of exchangesIn(folder)) {
    const writes = origin !== 'panel' && command.trim() !== '' && !onlyReads(command);
    if (writes) writtenAt.push(at);
    if (writes || at <= lastEventAt) hash.update(text);
  }
  return { digest: hash.digest('hex'), writtenAt };
}
