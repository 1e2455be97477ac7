import type { Wire } from '../../../session/wire';
import type { Observation } from '../../kit/language';
import { ask, type Reading, required } from '../../kit/query';
import { get } from '../catalog';
import type { AlarmRecord } from '../catalog/records';

const MAX_DUMP = 100;
/** How far past its stated length a log is followed, and how many of its newest entries are remembered. */
const MARGIN = 8000;
/** The command, its echo's line end and the prompt. */
const FRAME_BYTES = 48;
/** On a fast line, a larger piece gains nothing and keeps a key waiting longer. */
const MAX_PIECE_BYTES = 4500;
/** Until real ones have been seen. */
const USUAL_ENTRY_BYTES = 130;

interface Entry {
  node: number | null;
  event: number;
  destination: number | null;
}

type Piece = Reading<{ items: Entry[]; unreadable: string[] }>;

const copyOf = ({ node, event, destination }: Entry): string => `${node}/${event}/${destination}`;

/** Tells, of each dump in turn, whether its garbled records are given up: the reader asks twice, a person once. */
export function lastTries(): (dump: Observation) => boolean {
  let before = '';
  return ({ command, origin }) => {
    const repeated = command === before;
    before = command;
    return repeated || origin === 'typed';
  };
}

/**
 * Decides which stretch of a log to ask for next; the entries reach the panels as any other reply does.
 *
 * It always goes from the newest entry to the oldest. The log shifts while it is read, and in that direction a shift
 * can only repeat an entry, never hide one. What came meanwhile is fetched by the next pass, which stops at the first
 * entry that an earlier one has covered.
 */
export class LogReader {
  /** The manual says both (6.10, 8.9), so the device is asked. */
  #firstIsNewest: boolean | undefined;
  /** Kept when a pass is cut off, so that the next run goes on from there. */
  #pass: { total: number; depth: number; seen: Set<string> } | undefined;
  #covered = new Set<string>();
  #total = 0;
  readonly #sizes = { entries: 0, bytes: 0, longest: 0 };

  constructor(
    private readonly dump: 'LOGDUMP ALARM' | 'LOGDUMP HEARTBEAT',
    private readonly length: 'LLN' | 'HLN',
  ) {}

  async read(wire: Wire): Promise<void> {
    const total = required(await ask(wire, get(this.length))).count ?? 0;
    if (total < this.#total) this.#pass = undefined;
    this.#total = total;
    if (total === 0) return;
    if (total > 1) this.#firstIsNewest ??= await this.#findDirection(wire, total);
    const catchingUp = this.#pass !== undefined || this.#covered.size === 0;
    await this.#readPass(wire, total);
    if (catchingUp) await this.#readPass(wire, required(await ask(wire, get(this.length))).count ?? 0);
  }

  async #readPass(wire: Wire, total: number): Promise<void> {
    this.#pass ??= { total, depth: 0, seen: new Set() };
    const pass = this.#pass;
    const ascending = this.#firstIsNewest ?? true;
    for (let ended = total === 0; !ended; ) {
      // What is new since an earlier pass is seldom much, so those pieces start small and grow.
      const size = Math.min(this.#pieceSize(wire.pieceBytes), this.#covered.size > 0 ? pass.depth + 3 : MAX_DUMP);
      const last = ascending ? pass.depth + size : pass.total - pass.depth;
      const first = Math.max(1, last - size + 1);
      const { data, raw } = await this.#ask(wire, first, last);
      const copies = data?.items.map(copyOf) ?? [];
      for (const copy of copies) pass.seen.add(copy);
      pass.depth += size;
      // Counted upwards, the oldest entry moves away as new ones come: only a short reply past the length is the end.
      const short = raw.split('\n').filter(Boolean).length < size;
      const atOldest = ascending ? (short && last >= pass.total) || last >= pass.total + MARGIN : first === 1;
      ended = atOldest || copies.some((copy) => this.#covered.has(copy));
    }
    this.#covered = new Set([...pass.seen, ...this.#covered].slice(0, MARGIN));
    this.#pass = undefined;
  }

  async #findDirection(wire: Wire, total: number): Promise<boolean | undefined> {
    const [first] = (await this.#ask(wire, 1, 1)).data?.items ?? [];
    const [last] = (await this.#ask(wire, total, total)).data?.items ?? [];
    return first && last && first.event !== last.event ? first.event > last.event : undefined;
  }

  /** A garbled piece is asked for once more. A refusal or silence ends the run. */
  async #ask(wire: Wire, first: number, last: number): Promise<Piece> {
    const where = { args: [first, last] };
    let piece: Piece = await ask(wire, get(this.dump, where));
    if (piece.problem || piece.data?.unreadable.length) piece = await ask(wire, get(this.dump, where));
    if (piece.problem && !(piece.problem.kind === 'garbled' && piece.raw)) required(piece);
    for (const line of piece.data?.items.length ? piece.raw.split('\n') : []) {
      this.#sizes.entries++;
      this.#sizes.bytes += line.length + 2;
      this.#sizes.longest = Math.max(this.#sizes.longest, line.length + 2);
    }
    return piece;
  }

  /** As many entries as fit one piece. The fewer they are, the likelier that all of them are long. */
  #pieceSize(pieceBytes: number): number {
    const { entries, bytes, longest } = this.#sizes;
    const mean = entries < 10 ? Math.max(USUAL_ENTRY_BYTES, longest) : bytes / entries;
    const likelyMost = (size: number): number => size * mean + Math.sqrt(size) * Math.max(0, longest - mean);
    let size = MAX_DUMP;
    while (size > 1 && FRAME_BYTES + likelyMost(size) > Math.min(pieceBytes, MAX_PIECE_BYTES)) size--;
    return size;
  }
}

/** One alarm of the log, by halving. Event numbers run one way or the other, unless a node's have come in late. */
export async function findInLog(wire: Wire, event: number, unit?: string): Promise<AlarmRecord | undefined> {
  const at = async (position: number): Promise<AlarmRecord | undefined> =>
    (await ask(wire, get('LIT', { unit, args: [position] }))).data?.item ?? undefined;
  let [low, high] = [1, (await ask(wire, get('LLN', { unit }))).data?.count ?? 0];
  const rising = high < 2 || ((await at(low))?.event ?? 0) <= ((await at(high))?.event ?? 0);
  while (low <= high) {
    const middle = Math.floor((low + high) / 2);
    const record = await at(middle);
    if (!record || record.event === event) return record;
    if (record.event < event === rising) low = middle + 1;
    else high = middle - 1;
  }
  return undefined;
}
