import type { WaitingPeer } from '#shared/api/transfer';
import { textOf } from '#shared/bytes';
import type { Check } from './blocks';

/** What a receiver's last words ask for, if they end in an invitation. The C of a word, a number or `^C` is none. */
export function invitationIn(text: string): Check | undefined {
  if (text.endsWith('\x15')) return 'checksum';
  return /(?:^|[^\w^])C+$/.test(text) ? 'crc' : undefined;
}

const KEPT_CHARACTERS = 240;
/** The slowest receivers, such as lrzsz's, invite every 14 s. */
const WAITS_MS = 20_000;
/** Invitations that are closer than this are one piece of text. */
const REPEAT_MS = 200;
const ANNOUNCES_RECEIVER = /[xy]-?modem|(?:ready|waiting) to receive/i;
const ANNOUNCES_SENDER = /[xy]-?modem receive command now\W*$/i;

/** Watches ordinary output for an end that waits for XMODEM or YMODEM. One letter is all that a receiver may say. */
export class InvitationWatch {
  #tail = '';
  #heardAt = -Infinity;
  #invitations = 0;
  /** A line is being typed, so a C may be its echo. */
  #echoDue = false;

  typed(bytes: Uint8Array): void {
    this.#echoDue = !/[\r\n]/.test(textOf(bytes.subarray(-1)));
    this.#invitations = 0;
  }

  hear(bytes: Uint8Array, now: number): void {
    const text = textOf(bytes.subarray(-KEPT_CHARACTERS));
    this.#tail = (this.#tail + text).slice(-KEPT_CHARACTERS);
    const repeats = this.#invitations > 0 && /^[C\x15]+$/.test(text);
    if (repeats) this.#invitations += now - this.#heardAt >= REPEAT_MS ? 1 : 0;
    else this.#invitations = !this.#echoDue && invitationIn(this.#tail.slice(-32)) ? 1 : 0;
    this.#echoDue = false;
    this.#heardAt = now;
  }

  /** The last thing heard, if that was an invitation which may still stand. */
  invitation(now: number): Check | undefined {
    return this.#invitations > 0 && now - this.#heardAt < WAITS_MS ? invitationIn(this.#tail) : undefined;
  }

  /** A receiver counts once it has asked twice, or has said what it is. */
  waiting(now: number): WaitingPeer | null {
    const receives = this.invitation(now) && (this.#invitations > 1 || ANNOUNCES_RECEIVER.test(this.#tail));
    if (!receives && !ANNOUNCES_SENDER.test(this.#tail)) return null;
    const [, letter, program] = /.*(?:([xy])-?modem|\br([xb])\b)/is.exec(this.#tail) ?? [];
    const named = (letter ?? program)?.toLowerCase();
    return { role: receives ? 'receiver' : 'sender', protocol: named ? (named === 'x' ? 'xmodem' : 'ymodem') : null };
  }

  forget(): void {
    this.#tail = '';
    this.#invitations = 0;
  }
}
