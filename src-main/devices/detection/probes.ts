// The questions that detection may ask. All of them only read.
import { BUS_ADDRESSES, type Frame, FrameScanner, isReply } from '../../protocols/braces/frames';
import { asShown } from '../../protocols/prompt/grammar';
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
  /** A modem's own word for who made it. */
  maker?: string | null | undefined;
  /** The unit that answered, on a shared bus. */
  address?: string | undefined;
}

/** Once a device has answered it is worth waiting for. */
const ANSWER_MS = 1500;
const AT_FINAL = /(?:^|[\r\n])(?:OK|ERROR|\+CME ERROR:[^\r\n]*|COMMAND NOT SUPPORT)\r|(?:^|\r)[04]\r$/;

/** Ctrl+N, for the next line of a history. */
export const EDITOR_TRIAL = '\x0e';

/**
 * Whether a shell's line editor, such as U-Boot's, has the line. Its `echo` of the trial is a bell, or it rubs out a
 * recalled line. It then moves its cursor back over a space for Ctrl+A. The line must be cleared afterwards.
 */
export async function editsLines(line: Listener, echo: string): Promise<boolean> {
  if (!/^(?:\x07|\x08\x08)/.test(echo) || isGarbled(echo)) return false;
  await line.quiet(ANSWER_MS);
  const moved = (reply: string): boolean => /^ .*\x08/.test(reply);
  return moved(await line.ask(' \x01\x05', ANSWER_MS / 5, moved));
}

/** Each is a line typed at a device that may turn out to be none of ours. */
const MOST_SHELL_PROBES = 6;

const linesIn = (heard: string): string[] => heard.split(/[\r\n]+/).map(asShown);

async function byShell(line: Listener, suspects: readonly Suspect[]): Promise<Identified | undefined> {
  const prompt = lastLine(line.heard).replace(/^.*\p{Cc}/u, '');
  const back = (reply: string): boolean => reply.includes('\n') && lastLine(reply).trim() === prompt.trim();
  const fitting = suspects.flatMap(({ name, recognise }) =>
    recognise?.by === 'shell' && prompt.trim() !== '' && recognise.isPrompt(prompt) ? { name, ...recognise } : [],
  );
  const answers = new Map<string, string[]>();
  for (const { name, probe } of fitting) {
    const atPrompt = lastLine(line.heard).trim().endsWith(prompt.trim());
    if (probe && !answers.has(probe.ask) && answers.size < MOST_SHELL_PROBES && atPrompt) {
      const reply = await line.ask(`${line.clearing}${probe.ask}\r`, ANSWER_MS + line.wireMs(1000), back);
      answers.set(
        probe.ask,
        linesIn(reply).filter((text) => text.trim() !== probe.ask),
      );
    }
    if (probe?.isAnswer(answers.get(probe.ask) ?? [])) return { device: name, model: null };
  }
  const byPromptAlone = fitting.find(({ probe }) => !probe);
  return byPromptAlone && { device: byPromptAlone.name, model: null };
}

/** A banner goes first, since a bare login prompt could be anybody's. A file's prompt goes after the families' own. */
export async function byPrompt(line: Listener, suspects: readonly Suspect[]): Promise<Identified | undefined> {
  const lines = /(?:login|name|password|:) *$/i.test(lastLine(line.heard)) ? linesIn(line.heard).slice(-50) : [];
  const announced = suspects.find(({ recognise }) => recognise?.by === 'shell' && recognise.hasBanner(lines));
  if (announced) return { device: announced.name, model: null };
  for (const { name, recognise } of suspects) {
    if (recognise?.by !== 'prompt' || !recognise.heard.test(line.heard)) continue;
    const { model } = recognise;
    if (!model?.at.test(lastLine(line.heard))) return { device: name, model: null };
    const back = (reply: string): boolean => /\n/.test(reply) && model.at.test(lastLine(reply));
    const reply = await line.ask(`${line.clearing}${model.ask}\r`, ANSWER_MS, back);
    // A model is one word. Errors, events and the echo all have spaces in them.
    return { device: name, model: reply.split(/[\r\n]+/).find((text) => /^\w[\w./+-]*$/.test(text)) ?? null };
  }
  return byShell(line, suspects);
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
  expected?: Partial<Identified>,
): Promise<Identified | undefined> {
  const modems = suspects.flatMap(({ name, recognise }) => (recognise?.by === 'at' ? [{ name, ...recognise }] : []));
  if (modems.length === 0) return undefined;
  let lineEnd = '\r';
  const ask = (command: string, ms = ANSWER_MS): Promise<string> =>
    line.ask(line.clearing + command + lineEnd, ms, (reply) => AT_FINAL.test(reply));
  // A modem that gives the same model as last time is spared the other questions.
  const known = expected?.model === undefined ? undefined : modems.find(({ name }) => name === expected.device);
  const greet = async (): Promise<string> => {
    if (!known) return ask('AT', atMs);
    const begun = await line.ask(`${line.clearing}AT+CGMM\r`, atMs, (reply) => /\n|^[04]\r/.test(reply));
    if (begun.includes('\n')) await line.until(ANSWER_MS, () => AT_FINAL.test(line.reply));
    return line.reply;
  };
  const greeting = await greet();
  if (known && AT_FINAL.test(greeting) && informationIn(greeting) === expected?.model) {
    const { model, maker } = expected;
    if (model !== null || known.query?.reply.test(await ask(known.query.ask)))
      return { device: known.name, model, maker };
  }
  if (!AT_FINAL.test(greeting)) {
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
  return family && { device: family.name, model, maker };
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
  expected?: Partial<Identified>,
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
      const toldModel = expected?.model && expected.address === address;
      const question = address && !toldModel ? `{${address}SA}` : `{${address}SV}`;
      if (rollCall && address !== addresses.at(-1)) {
        line.say(question);
        await line.until(line.wireMs(question.length) + Math.max(LEAST_GAP_MS, line.wireMs(GAP_BYTES)), begun);
      } else await line.ask(question, frameMs, begun);
      if (!begun()) continue;
      await line.quiet(ANSWER_MS);
      const reply = repliesIn(line.heard).at(-1);
      if (!reply) continue;
      answered = true;
      const asksAgain = reply.address && !toldModel;
      const product = asksAgain
        ? await line.ask(`{${reply.address}SV}`, ANSWER_MS / 3, (heard) => repliesIn(heard).length > 0)
        : line.heard;
      if (asksAgain) await line.quiet(ANSWER_MS);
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
