import { bytesOf } from '#shared/bytes';
import type { Clock } from '#shared/clock';
import type { Problem } from '#shared/problem';
import { STANDARD_BAUDS } from '#shared/profile';
import type { Link } from '../../links/link';
import { BUS_ADDRESSES, busAddress } from '../../protocols/braces/frames';
import { type Evidence, endsInPrompt, isGarbled, problemFor, wordsIn } from './hearing';
import { Listener } from './listener';
import {
  byAt,
  byBraces,
  byPrompt,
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
  remembered?: { device: string; baud: number; address?: string | undefined } | undefined;
}

export interface Detection {
  device: string | null;
  /** The rate that the link is left at. Null on a link that has none. */
  baud: number | null;
  model: string | null;
  /** The unit that answered, on a shared bus. */
  address?: string;
  /** What the device said at that rate, for the terminal. The answers to our probes are left out once it is known. */
  heard: Uint8Array;
  /** Why no device was recognised, and what to check. */
  problem?: Problem;
}

/** How long each step waits for a first answer. */
interface Patience extends FramePace {
  listenMs: number;
  returnMs: number;
  atMs: number;
}

const BRISK: Patience = { listenMs: 0, returnMs: 130, atMs: 110, frameMs: 40, rollCall: true };
/** The first rate is the likeliest, so a slow login prompt gets longer to show itself there. */
const FIRST: Patience = { ...BRISK, listenMs: 100, returnMs: 300 };
/** Last time, this adapter led to a device with no prompt. */
const FAMILIAR: Patience = { ...BRISK, listenMs: 50, returnMs: 200 };
const ONLY: Patience = { listenMs: 200, returnMs: 500, atMs: 300, frameMs: 150, rollCall: false };
const PATIENT: Patience = { listenMs: 0, returnMs: 500, atMs: 600, frameMs: 150, rollCall: false };
/** A device that has begun a new line may be slow to print its prompt. */
const PROMPT_MS = 1200;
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
}

type Outcome = { identified: Identified; greeting: string } | { evidence: Evidence };

/**
 * Finds the rate and the family, and changes nothing on the device. At each rate it listens, sends a bare carriage
 * return, and only with no prompt in sight tries AT, then braces. Throws when cancelled or when the link breaks.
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
      yield { baud: all[0] ?? null, patience: first, addresses: last ? [last] : near, framesOnly: true };
      if (last && !address)
        yield { baud: all[0] ?? null, patience: BRISK, addresses: near, framesOnly: true, again: true };
      yield* sweep(busBaud);
    }
    for (const [at, baud] of all.entries()) {
      yield { baud, patience: at === 0 ? first : BRISK, addresses: near };
      if (at === likely.length - 1) yield* sweep(busBaud);
    }
    if (seen.has('noise')) for (const baud of all) if (baud !== busBaud) yield* sweep(baud);
    yield* sweep(busBaud, false);
    // Noise means that something is there, and was perhaps too slow for the first round.
    for (const baud of seen.has('noise') ? all : likely) yield { baud, patience: PATIENT, addresses: near };
  }

  try {
    let tried = 0;
    for (const attempt of attempts()) {
      const { baud } = attempt;
      if (baud !== null) await line.tune(baud);
      const say = (step: string): void => onStep(baud === null ? step : `${step} at ${baud} baud`);
      const outcome = await tryRate(line, suspects, attempt, all.length > 1 && tried++ > 0, say);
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
  { patience, addresses, framesOnly, again }: Attempt,
  afterOtherRates: boolean,
  say: (step: string) => void,
): Promise<Outcome> {
  const prompted = (): boolean => endsInPrompt(line.heard);
  say('Listening');
  await line.until(patience.listenMs, prompted);
  await line.quiet(PROMPT_MS / 4);
  if (!again && !prompted() && !isGarbled(line.heard)) {
    say('Looking for a prompt');
    // What we sent at other rates arrived as noise. Ctrl+U wipes it, or a login would take it for a user name.
    const reply = await line.ask(
      afterOtherRates ? '\x15\r' : '\r',
      patience.returnMs,
      () => prompted() || isGarbled(line.heard),
    );
    if (mayLeadToPrompt(reply)) await line.until(PROMPT_MS + line.wireMs(100), prompted);
    await line.quiet(PROMPT_MS / 4);
  }
  const greeting = line.heard;
  const mayProbe = (): boolean => !prompted() && !isGarbled(line.heard);
  let identified = await byPrompt(line, suspects);
  if (!identified && !framesOnly && mayProbe()) {
    say('Trying AT commands');
    identified = await byAt(line, suspects, patience.atMs);
  }
  if (!identified && mayProbe()) {
    say(addresses.length > NEAR_ADDRESSES.length ? 'Trying every bus address' : 'Trying brace frames');
    identified = await byBraces(line, suspects, patience, addresses);
  }
  if (identified) return { identified, greeting };
  // A prompt may have come late.
  await line.quiet(PROMPT_MS / 4);
  identified = await byPrompt(line, suspects);
  return identified ? { identified, greeting: line.heard } : { evidence: evidenceOf(line) };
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
