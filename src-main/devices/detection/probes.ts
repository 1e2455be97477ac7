// The questions that detection may ask. All of them only read.
import { BUS_ADDRESSES, type Frame, FrameScanner, isReply } from '../../protocols/braces/frames';
import { endsInPrompt, isGarbled, lastLine } from './hearing';
import type { Listener } from './listener';
import type { Signature } from './signature';

export interface Suspect {
  name: string;
  recognise?: Signature;
}

export interface Identified {
  device: string;
  model: string | null;
  /** The unit that answered, on a shared bus. */
  address?: string;
}

/** Once a device has answered it is worth waiting for. */
const ANSWER_MS = 1500;
const AT_FINAL = /(?:^|[\r\n])(?:OK|ERROR|\+CME ERROR:[^\r\n]*|COMMAND NOT SUPPORT)\r|(?:^|\r)[04]\r$/;

export async function byPrompt(line: Listener, suspects: readonly Suspect[]): Promise<Identified | undefined> {
  for (const { name, recognise } of suspects) {
    if (recognise?.by !== 'prompt' || !recognise.heard.test(line.heard)) continue;
    const { model } = recognise;
    if (!model?.at.test(lastLine(line.heard))) return { device: name, model: null };
    const back = (reply: string): boolean => /\n/.test(reply) && model.at.test(lastLine(reply));
    const reply = await line.ask(`${line.clearing}${model.ask}\r`, ANSWER_MS, back);
    // A model is one word. Errors, events and the echo all have spaces in them.
    return { device: name, model: reply.split(/[\r\n]+/).find((text) => /^\w[\w./+-]*$/.test(text)) ?? null };
  }
  return undefined;
}

export interface AtPace {
  /** How long a first result is waited for. */
  atMs: number;
  /** Silence gets one more try, for a modem that acts only on CR LF. */
  lineFeed: boolean;
}

export async function byAt(
  line: Listener,
  suspects: readonly Suspect[],
  { atMs, lineFeed }: AtPace,
): Promise<Identified | undefined> {
  const modems = suspects.flatMap(({ name, recognise }) => (recognise?.by === 'at' ? [{ name, ...recognise }] : []));
  if (modems.length === 0) return undefined;
  let lineEnd = '\r';
  const ask = (command: string, ms = ANSWER_MS): Promise<string> =>
    line.ask(line.clearing + command + lineEnd, ms, (reply) => AT_FINAL.test(reply));
  if (!AT_FINAL.test(await ask('AT', atMs))) {
    if (!lineFeed || endsInPrompt(line.heard) || isGarbled(line.heard)) return undefined;
    lineEnd = '\r\n';
    // The first LF ends the line that is waiting.
    if (!AT_FINAL.test(await ask('\nAT', atMs))) return undefined;
    // A slow modem answers both tries, and neither result may be taken for the maker's.
    await line.until(2 * atMs, () => false);
  }
  // A second final result may be on its way, for the bare carriage return or for noise sent at another rate.
  await line.quiet(100);
  const maker = informationIn(await ask('AT+CGMI')) ?? informationIn(await ask('ATI'));
  const model = informationIn(await ask('AT+CGMM'));
  const identity = `${maker ?? ''}\n${model ?? ''}`;
  let family = suspects.length === 1 ? modems[0] : modems.find((modem) => modem.maker?.test(identity));
  for (const modem of modems) {
    if (!family && modem.query?.reply.test(await ask(modem.query.ask))) family = modem;
  }
  family ??= modems.find((modem) => !modem.maker && !modem.query);
  return family && { device: family.name, model };
}

/** The text of a reply, without echo, reports, prefix, quotes or final result. */
function informationIn(reply: string): string | null {
  const lines = reply
    .split(/[\r\n]+/)
    .map((line) =>
      line
        .replace(/^\+C?GM[IM]:/, '')
        .replaceAll('"', '')
        .trim(),
    )
    .filter((line) => line && !/^(?:AT(?:[+^].*|I)?$|[+^*]|RING$)/.test(line) && !AT_FINAL.test(`${line}\r`));
  return lines.join(' ') || null;
}

/** Unaddressed for RS-232, then the first addresses of a bus. */
export const NEAR_ADDRESSES: readonly string[] = ['', ...BUS_ADDRESSES.slice(0, 2)];
export const FAR_ADDRESSES: readonly string[] = BUS_ADDRESSES.slice(2);
/** The silence after each question of a roll call: room for a short reply on a two-wire bus. */
const GAP_BYTES = 8;
const LEAST_GAP_MS = 5;

export interface FramePace {
  /** How long a reply is waited for. */
  frameMs: number;
  /** Only after the last address. A reply names its unit, so it may as well come while the next is being asked. */
  rollCall: boolean;
}

export async function byBraces(
  line: Listener,
  suspects: readonly Suspect[],
  { frameMs, rollCall }: FramePace,
  addresses: readonly string[],
): Promise<Identified | undefined> {
  const family = suspects.find(({ recognise }) => recognise?.by === 'braces');
  if (!family) return undefined;
  const repliesIn = (heard: string): Frame[] =>
    new FrameScanner()
      .push(heard)
      .flatMap((token) => (token.kind === 'frame' && isReply(token.frame) ? token.frame : []));
  const begun = (): boolean => /\{(?:\d\d)?S[A-Za-z][^}]/.test(line.heard);
  let answered = false;
  try {
    for (const address of addresses) {
      if (endsInPrompt(line.heard)) return undefined;
      // The manual prints {SV} with no address, so a unit on a bus is first asked what it surely answers.
      const question = address ? `{${address}SA}` : '{SV}';
      if (rollCall && address !== addresses.at(-1)) {
        line.say(question);
        await line.until(line.wireMs(question.length) + Math.max(LEAST_GAP_MS, line.wireMs(GAP_BYTES)), begun);
      } else await line.ask(question, frameMs, begun);
      if (!begun()) continue;
      await line.quiet(ANSWER_MS);
      const reply = repliesIn(line.heard).at(-1);
      if (!reply) continue;
      answered = true;
      const product = reply.address
        ? await line.ask(`{${reply.address}SV}`, ANSWER_MS / 3, (heard) => repliesIn(heard).length > 0)
        : line.heard;
      if (reply.address) await line.quiet(ANSWER_MS);
      return {
        device: family.name,
        ...(reply.address && { address: reply.address }),
        model: /^\d+(?:-\d+)+/.exec(repliesIn(product).at(-1)?.data ?? '')?.[0] ?? null,
      };
    }
    return undefined;
  } finally {
    // To any other device a frame is a half-typed line. At a prompt it is wiped, so that it is not taken as an answer.
    if (!answered && line.said.endsWith('}')) line.say(endsInPrompt(line.heard) ? '\x15' : `${line.clearing}\r`);
  }
}
