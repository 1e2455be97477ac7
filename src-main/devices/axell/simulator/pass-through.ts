import { Timer } from '#shared/clock';
import type { Undo } from '#shared/emitter';
import type { Link } from '../../../links/link';
import type { Session } from './session';

const DASH = 0x2d;
const ESCAPE_MS = 1000;

interface FarEnd {
  /** The silence that must come before and after the three dashes. */
  guardMs: number;
  /** `hangUp` ends the connection from the far side. */
  attach(link: Link, hangUp: () => void): Undo;
}

/** Joins the terminal to another device, byte for byte, until three dashes come within a second (7.25, 11.6.7). */
export function passThrough(session: Session, { guardMs, attach }: FarEnd): Promise<'escaped' | 'ended'> {
  const { clock } = session.unit;
  return session.raw(async (link) => {
    const guard = new Timer(clock);
    const stops: Undo[] = [() => guard.stop()];
    let dashes: number[] = [];
    let lastAt = -Infinity;
    const outcome = await new Promise<'escaped' | 'ended'>((resolve) => {
      const watch = (bytes: Uint8Array): void => {
        const now = clock.now();
        guard.stop();
        for (const byte of bytes) {
          dashes = dashes.filter((at) => now - at <= ESCAPE_MS);
          const counts = byte === DASH && (dashes.length > 0 || now - lastAt >= guardMs);
          dashes = counts ? [...dashes, now] : [];
          lastAt = now;
        }
        if (dashes.length === 3) guard.start(guardMs, () => resolve('escaped'));
      };
      const hangUp = (): void => resolve('ended');
      stops.push(attach(link, hangUp), link.received.on(watch), link.closed.on(hangUp));
    });
    for (const stop of stops) stop();
    return outcome;
  });
}
