/** `{aaCNdata}`: an address on RS-485 only, C for a command or S for a status, one letter, then data. */
export interface Frame {
  address: string | undefined;
  /** The two letters, such as `SG`. Case matters. */
  name: string;
  data: string;
}

export type Token =
  | { kind: 'frame'; text: string; frame: Frame }
  | { kind: 'ack'; text: string }
  /** Began as a frame and did not end as one. */
  | { kind: 'broken'; text: string }
  /** Anything between frames. */
  | { kind: 'noise'; text: string };

export const BUS_ADDRESSES: readonly string[] = Array.from({ length: 32 }, (_, at) => String(at).padStart(2, '0'));

const MAX_FRAME_LENGTH = 96;

export function parseFrame(text: string): Frame | undefined {
  const [, address, name, data = ''] = /^\{(\d\d)?([CS][A-Za-z])([ -=?-z|~]*)\}$/.exec(text) ?? [];
  return name ? { address, name, data } : undefined;
}

export function frameText({ address, name, data }: Frame): string {
  return `{${address ?? ''}${name}${data}}`;
}

/** "7" is "07". Undefined for what is no address on the bus. */
export function busAddress(text: string): string | undefined {
  return BUS_ADDRESSES.find((address) => address === text || address === `0${text}`);
}

export const isStatus = (frame: Frame): boolean => frame.name.startsWith('S');

/** Only a converter sends a status with data. Every other frame is a request: ours, echoed by a two-wire adapter. */
export const isReply = (frame: Frame): boolean => isStatus(frame) && frame.data !== '';

/** The manual prints these with no address even on RS-485, so their replies may carry none. */
const MAY_LACK_ADDRESS = ['Sv', 'SV', 'Si', 'Ss'];

export function answers(reply: Frame, request: Frame): boolean {
  const named = reply.name === request.name || (request.name === 'SV' && reply.name === 'Sv');
  const addressed =
    reply.address === request.address ||
    request.address === undefined ||
    (reply.address === undefined && MAY_LACK_ADDRESS.includes(reply.name));
  return isReply(reply) && named && addressed;
}

/** Two transmitters that start together double each character. */
export const isCollision = (text: string): boolean => /^\{\{+(\w)\1+(\w)\2/.test(text);

/** Cuts a stream into tokens, wherever its chunks were split. No character is lost. */
export class FrameScanner {
  /** The frame that has begun and not ended. */
  open = '';

  push(text: string): Token[] {
    const tokens: Token[] = [];
    for (const character of text) {
      if (character === '{') {
        if (!/^\{{1,8}$/.test(this.open)) tokens.push(...this.flush());
        this.open += character;
      } else if (this.open) {
        this.open += character;
        if (character === '}' || this.open.length >= MAX_FRAME_LENGTH) tokens.push(...this.flush());
      } else if (character === '>') {
        tokens.push({ kind: 'ack', text: character });
      } else {
        const last = tokens.at(-1);
        if (last?.kind === 'noise') last.text += character;
        else tokens.push({ kind: 'noise', text: character });
      }
    }
    return tokens;
  }

  /** Ends the open frame, whole or not. */
  flush(): Token[] {
    const text = this.open;
    this.open = '';
    if (!text) return [];
    const start = text.lastIndexOf('{');
    const frame = isCollision(text) ? undefined : parseFrame(text.slice(start));
    if (!frame) return [{ kind: 'broken', text }];
    const whole: Token = { kind: 'frame', text: text.slice(start), frame };
    return start > 0 ? [{ kind: 'broken', text: text.slice(0, start) }, whole] : [whole];
  }
}
