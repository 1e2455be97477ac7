import type { Clock } from '#shared/clock';
import { answers, type Frame, isStatus } from './frames';

/** A reply later than this counts as lost. */
const LOST_AFTER_MS = 15_000;
const MAX_ENTRIES = 256;

/** Status requests that every converter answers. */
const MARKERS = ['SA', 'SM', 'SE', 'SB', 'SG', 'SF', 'SO'];

interface Entry {
  request: Frame;
  /** The person sent it, so its reply belongs on the terminal however late. */
  typed: boolean;
  at: number;
}

/** Requests that timed out and may still be answered. A unit answers in the order that it was asked. */
export class Overdue {
  #entries: Entry[] = [];

  constructor(private readonly clock: Clock) {}

  add(request: Frame, typed: boolean): void {
    this.#entries = [...this.#live().slice(1 - MAX_ENTRIES), { request, typed, at: this.clock.now() }];
  }

  /** The overdue request that `reply` answers. What its unit was asked before that will never be answered now. */
  claim(reply: Frame): Entry | undefined {
    const entries = this.#live();
    // On a bus nobody answers a request with no address, so one of those has no claim on a reply that bears one.
    const found = entries.find(({ request }) => answers(reply, request) && (request.address || !reply.address));
    if (!found) return undefined;
    const last = entries.indexOf(found);
    this.#entries = entries.filter(({ request }, at) => at > last || request.address !== found.request.address);
    return found;
  }

  /** The unit has answered a newer request. */
  clear(address: string | undefined): void {
    this.#entries = this.#entries.filter(({ request }) => request.address !== address);
  }

  /**
   * The overdue requests whose answers could pass for that of `request`. A command's only answer is a `>`, which
   * bears no address, and which any reply may bring.
   */
  rivals(request: Frame): Frame[] {
    const isRival = (old: Frame): boolean =>
      old.address === request.address
        ? old.name === request.name || !isStatus(request)
        : !isStatus(old) && !isStatus(request);
    return this.#live().flatMap((entry) => (isRival(entry.request) ? [entry.request] : []));
  }

  /** The request whose answer proves the most: one that is not overdue itself, or else the last to become so. */
  marker(address: string | undefined): Frame {
    const overdue = this.#namesAt(address);
    const name =
      MARKERS.find((marker) => !overdue.includes(marker)) ??
      MARKERS.reduce((best, marker) => (overdue.indexOf(marker) > overdue.indexOf(best) ? marker : best));
    return { address, name, data: '' };
  }

  #namesAt(address: string | undefined): string[] {
    return this.#live().flatMap(({ request }) => (request.address === address ? [request.name] : []));
  }

  #live(): Entry[] {
    return this.#entries.filter(({ at }) => this.clock.now() - at < LOST_AFTER_MS);
  }
}
