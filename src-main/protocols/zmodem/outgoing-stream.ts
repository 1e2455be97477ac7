import { fault } from '#shared/problem';
import type { FrameWriter } from './frames';
import type { Pace } from './pace';
import { type Peer, type TransferOptions, tooNoisy } from './peer';

/** A file to send. It is read a block at a time, and again wherever the receiver asks. */
export interface OutgoingFile {
  name: string;
  size: number;
  modifiedAt?: number;
  read(offset: number, length: number): Uint8Array;
}

/** What the receiver's ZRINIT asked for. */
export interface Terms {
  writer: FrameWriter;
  /** How much it takes before it must be waited for. Infinity when it can listen, talk and write at once. */
  segmentBytes: number;
}

const MAX_SILENCE_MS = 40_000;
const MAX_TIMEOUT_MS = 10_000;
const MAX_FRUITLESS_TRIES = 20;
/**
 * A block does not say where it belongs, so a receiver that loses whole blocks stores the next in their place, and
 * ends with a file of the right length. Blocks of unequal length give that away: its count then ends no block of ours.
 */
const LENGTHS = 13;
const NOTHING = new Uint8Array(0);

/** One file's data, from the receiver's first ZRPOS to the ZRINIT that answers ZEOF. */
export class OutgoingStream {
  resends = 0;
  #position: number;
  #confirmed: number;
  /** Where the open frame began. Undefined between frames. */
  #frameStart: number | undefined;
  #waitingFor: 'room' | 'ZACK' | 'ZRINIT' = 'room';
  /** The last going back, until the receiver shows that it has followed. */
  #rewind: { overdueAt: number; askedAgain: boolean } | undefined;
  #fruitlessTries = 0;
  #blocksInFrame = 0;
  readonly #blockEnds = new Set<number>();

  constructor(
    private readonly peer: Peer,
    private readonly file: OutgoingFile,
    private readonly terms: Terms,
    private readonly pace: Pace,
    private readonly options: TransferOptions,
    start: number,
  ) {
    this.#position = this.#confirmed = this.#within(start);
  }

  async run(): Promise<'sent' | 'skipped'> {
    const { clock } = this.options;
    let heardAt = clock.now();
    for (let silences = 0; ; ) {
      this.#report();
      this.#fill();
      const overdueAt = this.#rewind?.askedAgain ? this.#rewind.overdueAt : undefined;
      const patienceMs = Math.max(this.pace.timeoutMs, Math.min(MAX_TIMEOUT_MS, 250 * 2 ** silences));
      const frame = await this.peer.next(overdueAt === undefined ? patienceMs : overdueAt - clock.now());
      if (frame.type !== 'silence' && frame.type !== 'damaged') [heardAt, silences] = [clock.now(), 0];
      if (frame.type === 'ZACK' || frame.type === 'ZRPOS') this.#requireInStep(frame.value);
      switch (frame.type) {
        case 'ZACK':
          this.#acknowledge(frame.value);
          break;
        case 'ZRPOS':
          // A receiver repeats itself while it wades through what was already on its way. Going back for each
          // repeat would never end, so a repeat counts only if the resent data is not acknowledged in time.
          if (this.#rewind && frame.value === this.#confirmed) this.#rewind.askedAgain = true;
          else this.#goBack(this.#within(frame.value));
          break;
        case 'ZRINIT':
          if (this.#waitingFor !== 'ZRINIT') throw abandoned(this.file.name);
          this.#confirmed = this.file.size;
          this.#report();
          return 'sent';
        case 'ZSKIP':
          this.#closeFrame();
          return 'skipped';
        case 'ZFERR':
        case 'ZABORT':
        case 'ZFIN':
          throw abandoned(this.file.name);
        case 'ZNAK':
          this.#countTry();
          this.#probe();
          break;
        default:
          if (clock.now() - heardAt >= MAX_SILENCE_MS) {
            throw fault('timeout', 'The receiver stopped answering.', 'Check the cable, then send the file again.');
          }
          // It may have been a ZRPOS, and asking is quicker than waiting.
          if (frame.type === 'damaged' && !this.#rewind) this.#probe();
          if (frame.type !== 'silence') break;
          if (overdueAt === undefined) this.#probe();
          else this.#goBack(this.#confirmed);
          silences++;
      }
    }
  }

  /** Writes as many blocks as the pace allows. */
  #fill(): void {
    const { file, pace, terms } = this;
    while (this.#waitingFor === 'room') {
      const inSegment = this.#position - (this.#frameStart ?? this.#position);
      if (inSegment === 0) this.#blocksInFrame = 0;
      const blockBytes = pace.blockBytes - (this.#blocksInFrame % LENGTHS);
      const bytes = Math.min(blockBytes, terms.segmentBytes - inSegment, file.size - this.#position);
      const end = this.#position + bytes;
      const aheadBytes = end - this.#confirmed;
      if (bytes > 0 && aheadBytes > pace.windowBytes) return;
      if (this.#frameStart === undefined) this.peer.say(terms.writer.header('ZDATA', this.#position));
      this.#frameStart ??= this.#position;
      const data = file.read(this.#position, bytes);
      this.#position = end;
      this.#blocksInFrame++;
      this.#blockEnds.add(end);
      pace.sent({ bytes, end, aheadBytes }, this.options.clock.now());
      if (end === file.size) this.#endFile(data);
      else if (inSegment + bytes === terms.segmentBytes) this.#endSegment(data);
      else this.peer.say(terms.writer.packet(data, 'ZCRCQ'));
    }
  }

  #endFile(data: Uint8Array): void {
    const { writer } = this.terms;
    this.peer.say(writer.packet(data, 'ZCRCE'), writer.header('ZEOF', this.file.size));
    this.#frameStart = undefined;
    this.#waitingFor = 'ZRINIT';
  }

  #endSegment(data: Uint8Array): void {
    this.peer.say(this.terms.writer.packet(data, 'ZCRCW'));
    this.#frameStart = undefined;
    this.#waitingFor = 'ZACK';
  }

  #closeFrame(): void {
    if (this.#frameStart !== undefined) this.peer.say(this.terms.writer.packet(NOTHING, 'ZCRCE'));
    this.#frameStart = undefined;
  }

  #requireInStep(position: number): void {
    if (position <= this.#confirmed || position > this.#position || this.#blockEnds.has(position)) return;
    throw fault(
      'transfer-damaged',
      `The line dropped part of ${this.file.name} without the receiver noticing, so its copy is damaged.`,
      'Check the cable. Delete the file there and send it again; do not resume it.',
    );
  }

  #acknowledge(position: number): void {
    if (position < this.#confirmed || position > this.#position) return;
    if (position > this.#confirmed) [this.#rewind, this.#fruitlessTries] = [undefined, 0];
    this.#confirmed = position;
    for (const end of this.#blockEnds) if (end < position) this.#blockEnds.delete(end);
    this.pace.acknowledged(position, this.options.clock.now());
    if (this.#waitingFor === 'ZACK' && position === this.#position) this.#waitingFor = 'room';
  }

  #goBack(position: number): void {
    if (position > this.#confirmed) this.#fruitlessTries = 0;
    this.#countTry();
    this.resends++;
    this.#closeFrame();
    this.#position = this.#confirmed = position;
    this.#waitingFor = 'room';
    this.pace.damaged();
    this.#rewind = { overdueAt: this.options.clock.now() + this.pace.tripMs, askedAgain: false };
  }

  /**
   * A frame of one byte. A receiver that has kept up says so, and one that has not says where it is. It is never
   * empty: lrzsz's rz keeps a frame that comes too early, and loops for ever on reaching an empty one.
   */
  #probe(): void {
    const { file } = this;
    const start = Math.max(0, Math.min(this.#position, file.size - 1));
    this.#closeFrame();
    this.pace.stalled();
    this.#position = Math.min(start + 1, file.size);
    this.#blockEnds.add(this.#position);
    this.peer.say(this.terms.writer.header('ZDATA', start));
    const data = file.read(start, this.#position - start);
    if (this.#position === file.size) this.#endFile(data);
    else this.#endSegment(data);
  }

  #countTry(): void {
    if (++this.#fruitlessTries > MAX_FRUITLESS_TRIES) throw tooNoisy(this.file.name);
  }

  #within(position: number): number {
    if (position <= this.file.size) return position;
    throw fault(
      'transfer-refused',
      `The receiver already has a longer file named ${this.file.name}.`,
      'Delete it there, then send the file again.',
    );
  }

  #report(): void {
    const { name, size } = this.file;
    this.options.onProgress?.({ name, doneBytes: this.#confirmed, totalBytes: size, resends: this.resends });
  }
}

export function abandoned(name: string): Error {
  return fault(
    'transfer-refused',
    `The receiver could not store ${name}.`,
    'Check that it has room for the file, then try again.',
  );
}
