import { bytesOf } from '#shared/bytes';
import type { Clock } from '#shared/clock';
import type { Problem } from '#shared/problem';
import { STANDARD_BAUDS } from '#shared/profile';
import type { Link } from '../../links/link';
import { BUS_ADDRESSES, busAddress } from '../../protocols/braces/frames';
import { showsBoot } from '../../protocols/busy';
import { CANCEL_TRANSFER, CLEAR_LINE, receiverWaits } from '../../protocols/clear-line';
import { type Evidence, endsInPrompt, isGarbled, isUp, problemFor, wordsIn } from './hearing';
import { recallModem } from './left-over';
import { Listener } from './listener';
import {
  type AtPace,
  byAt,
  byBraces,
  byPrompt,
  EDITOR_TRIAL,
  editsLines,
  FAR_ADDRESSES,
  type FramePace,
  type Identified,
  NEAR_ADDRESSES,
  type Suspect,
} from './probes';

export interface DetectOptions {
  clock: Clock;
  devices: readonly (Suspect & { line: { baud: number } })[];
  signal: AbortSignal;
  onStep(text: string): void;
  /** Fixed by the user. */
  baud?: number | undefined;
  /** Fixed by the user: only the rate is looked for. */
  device?: string | undefined;
  /** The unit to ask on a shared bus. */
  address?: string | undefined;
  /** What was on this adapter last time. */
  remembered?: (Omit<Identified, 'model'> & Partial<Identified> & { baud: number }) | undefined;
}

export interface Detection {
  device: string | null;
  /** The rate that the link is left at. Null on a link that has none. */
  baud: number | null;
  model: string | null;
  maker?: string | null | undefined;
  /** The unit that answered, on a shared bus. */
  address?: string | undefined;
  /** What the device said at that rate, for the terminal. The answers to our probes are left out once it is known. */
  heard: Uint8Array;
  /** Why no device was recognised, and what to check. */
  problem?: Problem;
}

/** How long each step waits for a first answer. */
interface Patience extends AtPace, FramePace {
  listenMs: number;
  returnMs: number;
}

const BRISK: Patience = { listenMs: 0, returnMs: 130, atMs: 110, lineFeed: false, frameMs: 40, rollCall: true };
/** The first rate is the likeliest, so a slow login prompt gets longer to show itself there. */
const FIRST: Patience = { ...BRISK, listenMs: 100, returnMs: 300 };
/** Last time, this adapter led to a device with no prompt. */
const FAMILIAR: Patience = { ...BRISK, listenMs: 50, returnMs: 200 };
const ONLY: Patience = { listenMs: 200, returnMs: 500, atMs: 300, lineFeed: true, frameMs: 150, rollCall: false };
const PATIENT: Patience = { listenMs: 0, returnMs: 500, atMs: 600, lineFeed: true, frameMs: 150, rollCall: false };
/** A device that has begun a new line may be slow to print its prompt. */
const PROMPT_MS = 1200;
/** A device that is starting is left alone until it is up, or has been silent this long. */
const BOOT_SILENCE_MS = 30_000;
const LONGEST_BOOT_MS = 180_000;
const TRIAL_KEYS = 4;
const TRIAL_MS = 30;
/** As many as 1200 baud carries in that wait. */
const KEYS_MEANWHILE = 10;
/** The mesh radio offers these two besides the standard rates. */
const RARE_BAUDS = [28800, 76800];

interface Attempt {
  baud: number | null;
  patience: Patience;
  addresses: readonly string[];
  /** A converter is expected, so no time is spent on AT. */
  framesOnly?: boolean;
  /** A carriage return at this rate has already brought no prompt. */
  again?: boolean;
  /** The silence may be that of a file receiver, which speaks only every ten seconds. */
  cancelsTransfer?: boolean;
  /** The unit that was here last time. */
  expected?: Partial<Identified> | undefined;
}

type Outcome = { identified: Identified; greeting: string } | { evidence: Evidence };

/**
 * Finds the rate and the family, and changes nothing on the device. At each rate it listens, clears the line and sends
 * a carriage return, and only with no prompt in sight tries AT, then braces. Throws when cancelled or when the link breaks.
 */
export async function detect(link: Link, options: DetectOptions): Promise<Detection> {
  const { clock, signal, device, onStep } = options;
  const suspects = options.devices.filter(({ name }) => device === undefined || name === device);
  const line = new Listener(link, clock, signal);
  const { likely, all } = ratesToTry(link, options, suspects);
  const address = options.address && busAddress(options.address);
  const near = address ? [address] : NEAR_ADDRESSES;
  const seen = new Set<Evidence['kind']>();
  const noisy = new Set<number | null>();

  function* attempts(): Generator<Attempt> {
    const expected = suspects.find(({ name }) => name === options.remembered?.device);
    const first = all.length === 1 ? ONLY : expected && expected.recognise?.by !== 'prompt' ? FAMILIAR : FIRST;
    const bus = address ? undefined : suspects.find(({ recognise }) => recognise?.by === 'braces');
    const busBaud = all.length === 1 || expected === bus ? (all[0] ?? null) : (bus?.line.baud ?? null);
    function* sweep(baud: number | null, rollCall = true): Generator<Attempt> {
      const addresses = rollCall ? FAR_ADDRESSES : BUS_ADDRESSES;
      if (bus && !(rollCall && noisy.has(baud)))
        yield { baud, patience: { ...BRISK, rollCall }, addresses, framesOnly: true, again: true };
    }
    if (expected?.recognise?.by === 'braces') {
      const last = address ?? options.remembered?.address;
      yield {
        baud: all[0] ?? null,
        patience: first,
        addresses: last ? [last] : near,
        framesOnly: true,
        expected: options.remembered,
      };
      if (last && !address)
        yield { baud: all[0] ?? null, patience: BRISK, addresses: near, framesOnly: true, again: true };
      yield* sweep(busBaud);
    }
    for (const [at, baud] of all.entries()) {
      yield {
        baud,
        addresses: near,
        patience: at === 0 ? first : BRISK,
        expected: at === 0 && expected?.recognise?.by === 'at' ? options.remembered : undefined,
      };
      if (at === likely.length - 1) yield* sweep(busBaud);
    }
    if (seen.has('noise')) for (const baud of all) if (baud !== busBaud) yield* sweep(baud);
    yield* sweep(busBaud, false);
    // Noise means that something is there, and was perhaps too slow for the first round.
    for (const baud of seen.has('noise') ? all : likely)
      yield { baud, patience: PATIENT, addresses: near, cancelsTransfer: true };
  }

  try {
    for (const attempt of attempts()) {
      const { baud } = attempt;
      if (baud !== null) await line.tune(baud);
      const say = (step: string): void => onStep(baud === null ? step : `${step} at ${baud} baud`);
      const outcome = await tryRate(line, suspects, attempt, say);
      if ('identified' in outcome) return { ...outcome.identified, baud, heard: bytesOf(outcome.greeting) };
      if (outcome.evidence.kind === 'words' && !attempt.framesOnly) {
        const problem = problemFor(outcome.evidence, '');
        return { device: device ?? null, baud, model: null, heard: bytesOf(line.heard), problem };
      }
      seen.add(outcome.evidence.kind);
      if (outcome.evidence.kind === 'noise') noisy.add(baud);
    }
    const [baud = null] = all;
    if (baud !== null) await line.tune(baud);
    const kind = (['noise', 'echo'] as const).find((heard) => seen.has(heard)) ?? 'silence';
    const where = baud === null ? '' : all.length === 1 ? ` at ${baud} baud` : ' at any rate from 1200 to 921600 baud';
    const heard = bytesOf(all.length === 1 ? line.heard : '');
    return { device: device ?? null, baud, model: null, heard, problem: problemFor({ kind }, where) };
  } finally {
    line.release();
  }
}

function ratesToTry(
  link: Link,
  { baud, remembered }: DetectOptions,
  suspects: DetectOptions['devices'],
): { likely: (number | null)[]; all: (number | null)[] } {
  if (!link.control) return { likely: [null], all: [null] };
  if (baud !== undefined) return { likely: [baud], all: [baud] };
  // Families with a login come first: no probe has then been sent at any rate when their own is tried.
  const promptsFirst = suspects.toSorted(
    (a, b) => Number(b.recognise?.by === 'prompt') - Number(a.recognise?.by === 'prompt'),
  );
  const likely = [...new Set([...(remembered ? [remembered.baud] : []), ...promptsFirst.map(({ line }) => line.baud)])];
  return { likely, all: [...new Set([...likely, ...STANDARD_BAUDS.toReversed(), ...RARE_BAUDS])] };
}

async function tryRate(
  line: Listener,
  suspects: readonly Suspect[],
  { patience, addresses, framesOnly, again, cancelsTransfer, expected }: Attempt,
  say: (step: string) => void,
): Promise<Outcome> {
  const prompted = (): boolean => endsInPrompt(line.heard);
  say('Listening');
  await line.until(patience.listenMs, prompted);
  await line.quiet(PROMPT_MS / 4);
  const mayProbe = (): boolean => !prompted() && !isGarbled(line.heard) && !isStarting(line.heard);
  if (isStarting(line.heard)) await awaitStart(line, say);
  if (!again && mayProbe() && !receiverWaits(line.heard)) {
    say('Looking for a prompt');
    await drawPrompt(line, suspects, patience.returnMs, cancelsTransfer);
  }
  if (receiverWaits(line.heard)) {
    say('Cancelling a file transfer that was left waiting');
    line.forget();
    await drawPrompt(line, suspects, PROMPT_MS, true);
  }
  if (isStarting(line.heard)) await awaitStart(line, say);
  const greeting = line.heard;
  let identified = await byPrompt(line, suspects);
  const examined = line.heard;
  if (!identified && !framesOnly && mayProbe()) {
    say('Trying AT commands');
    identified = await byAt(line, suspects, patience, expected);
  }
  if (!identified && !framesOnly && (await recallModem(line, patience.lineFeed))) {
    say('Bringing a modem back to AT commands');
    identified = await byAt(line, suspects, patience);
    if (identified) return { identified, greeting: '' };
  }
  if (!identified && mayProbe()) {
    say(addresses.length > NEAR_ADDRESSES.length ? 'Trying every bus address' : 'Trying brace frames');
    identified = await byBraces(line, suspects, patience, addresses, expected);
  }
  if (identified) return { identified, greeting };
  // A prompt may have come late.
  await line.quiet(PROMPT_MS / 4);
  identified = line.heard === examined ? undefined : await byPrompt(line, suspects);
  return identified ? { identified, greeting: line.heard } : { evidence: evidenceOf(line) };
}

/** The line is cleared each time, since what was sent at other rates arrived as noise. */
async function drawPrompt(
  line: Listener,
  suspects: readonly Suspect[],
  waitMs: number,
  cancelsTransfer = false,
): Promise<void> {
  const prompted = (): boolean => endsInPrompt(line.heard);
  const garbled = (): boolean => isGarbled(line.heard);
  const keys = `${cancelsTransfer ? CANCEL_TRANSFER : ''}${CLEAR_LINE}`;
  const mayRepeat = suspects.some(({ recognise }) => recognise?.by === 'shell' && recognise.emptyLineRepeats);
  // A device that echoes shows a wrong rate after a few keys, and is spared the rest.
  const trial = `${mayRepeat ? EDITOR_TRIAL : ''}${keys.slice(0, TRIAL_KEYS)}`;
  const before = line.heard.length;
  const echoMs = waitMs / 2 - TRIAL_MS - line.wireMs(2 * trial.length);
  // At the likeliest rate, more of the keys go out while the trial's echo is awaited.
  const sent = TRIAL_KEYS + (waitMs > BRISK.returnMs ? KEYS_MEANWHILE : 0);
  const tried = line.ask(trial, TRIAL_MS, garbled);
  if (sent > TRIAL_KEYS) line.say(keys.slice(TRIAL_KEYS, sent));
  await tried;
  if (mayRepeat && waitMs > BRISK.returnMs) await line.until(Math.max(0, echoMs), () => line.heard.length > before);
  // Where an empty line would repeat the last command, a space is entered. A login would take that for a name.
  const entersSpace = mayRepeat && (suspects.length === 1 || (await editsLines(line, line.heard.slice(before))));
  const rest = `${keys.slice(sent)}${entersSpace ? ' ' : ''}\r`;
  const reply = garbled() ? '' : await line.ask(rest, waitMs, () => prompted() || garbled());
  if (mayLeadToPrompt(reply)) await line.until(PROMPT_MS + line.wireMs(100), prompted);
  await line.quiet(PROMPT_MS / 4);
}

const isStarting = (heard: string): boolean => showsBoot(heard) && !isUp(heard);

/** In silence, since any key may stop a boot loader. */
async function awaitStart(line: Listener, say: (step: string) => void): Promise<void> {
  say('Waiting for the device to start');
  await line.quiet(LONGEST_BOOT_MS, BOOT_SILENCE_MS, () => isUp(line.heard));
}

/** A modem echoes the carriage return alone, or adds results and reports. A shell or a login starts a new line. */
function mayLeadToPrompt(reply: string): boolean {
  return reply.includes('\n') && !isGarbled(reply) && !/^(?:OK|ERROR|[+^*][A-Z])/m.test(reply);
}

function evidenceOf({ heard, said }: Listener): Evidence {
  if (isGarbled(heard)) return { kind: 'noise' };
  // A final result that came too late for its probe is a slow modem, which the patient round will catch.
  const words = /^(?:OK|ERROR)\r/m.test(heard) ? '' : wordsIn(heard, said);
  if (words) return { kind: 'words', words };
  return { kind: heard.trim() === '' ? 'silence' : 'echo' };
}
