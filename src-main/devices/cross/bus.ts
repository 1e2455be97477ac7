import type { Exchange } from '#shared/exchange';
import type { JobResult } from '#shared/model/job';
import { Fault } from '#shared/problem';
import type { JobContext } from '../../procedures/job';
import { BUS_ADDRESSES, busAddress, parseFrame } from '../../protocols/braces/frames';
import type { Poll } from '../../session/poll';
import type { Wire } from '../../session/wire';
import type { ActionCall } from '../device';
import type { Kit } from '../kit/kit';
import type { Observation } from '../kit/language';
import type { Part, View } from '../kit/part';
import type { Query } from '../kit/query';
import { SA, SB, SD, SE, SF, SG, Si, SM, SO, Ss, SV } from './catalog';
import { Converter } from './converter';

/** Short enough for a key to wait under half a second behind a unit that is not there. */
export const POLL_TIMEOUT_MS = 400;
const SCAN_TIMEOUT_MS = 150;
const OPTION_TIMEOUT_MS = 250;

const STATE = [SA, SM, SE, SB, SG, SF, SO];
const OPTIONS = [SD, Si, Ss];
const PANELS = ['overview', 'alarms', 'nodes', 'signal', 'firmware'];

const send = (
  wire: Wire,
  { line }: Query<unknown>,
  node: string | undefined,
  timeoutMs = POLL_TIMEOUT_MS,
): Promise<Exchange> => wire.send(line, { node, timeoutMs });

/** Who is on the cable: one converter on RS-232, or all those on an RS-485 bus. */
export class Bus implements Part {
  /** The one that the connection names. */
  readonly address: string | undefined;
  /** Until then, the converters that happen to have answered may not be all. */
  isDiscovered = false;
  readonly #converters = new Map<string | undefined, Converter>();
  /** Whether the cable has been seen to lead to one unit, as against a bus. */
  #direct: boolean | undefined;

  readonly polls: Poll[] = [
    { name: 'units', panels: PANELS, run: (wire) => this.discover(wire) },
    { name: 'status', panels: PANELS.slice(0, 4), everyMs: 2000, run: (wire) => this.#readStatus(wire) },
  ];

  readonly actions = { scan: ({ wire, job }: ActionCall): Promise<JobResult> => this.#scanOnRequest(wire, job) };

  constructor(private readonly kit: Kit) {
    const { address } = kit.context.profile;
    this.address = address ? (busAddress(address) ?? address) : undefined;
  }

  get all(): Converter[] {
    return [...this.#converters.values()].sort((a, b) => a.id.localeCompare(b.id));
  }

  get isShared(): boolean {
    return this.all.some(({ address }) => address !== undefined);
  }

  /** The one that Overview shows: the one connected to, or else the first on the bus. */
  get main(): Converter | undefined {
    return this.#converters.get(this.address) ?? (this.address === undefined ? this.all[0] : undefined);
  }

  observe(observation: Observation): void {
    // Whoever sent a command, its effect is read back.
    if (observation.verb !== 'read') this.kit.context.refresh('status');
    const converter = observation.verb === 'read' && this.#answering(observation);
    if (!converter) return;
    const wasLost = converter.lost;
    converter.observe(observation);
    if (observation.name === SG.name || converter.lost !== wasLost) this.kit.context.sample([converter.gain]);
    this.kit.redraw();
  }

  view(): View {
    const { all, main } = this;
    const help = 'Asks every address from 00 to 31. For RS-485 only.';
    const overview = (id: string, title: string, facts: Converter['radioFacts'] = []) => ({
      id,
      panel: 'overview',
      title,
      facts,
    });
    return {
      panels: [...PANELS, 'settings'],
      identity: { model: main?.product?.model ?? null, name: null, id: main?.address ?? null, serial: null },
      nodes: all.map(({ node }) => node),
      alarms: all.flatMap(({ alarms }) => alarms),
      firmware: all.map(({ id, address, product }) => {
        const first = all.find((peer) => product && peer.product?.model === product.model);
        return {
          component: 'firmware',
          version: product?.version ?? null,
          ...(address !== undefined && { node: id }),
          ...(first?.product?.version !== product?.version && { mismatch: true }),
        };
      }),
      facts: [
        overview('radio', main?.label ?? '', main?.radioFacts),
        overview('reference', '10 MHz reference', main?.referenceFacts),
        overview('options', 'Options', main?.optionFacts),
        ...all.map(({ id, label, productFacts }) => ({
          id: `product/${id}`,
          panel: 'firmware',
          title: label,
          facts: productFacts,
        })),
      ],
      actions: [{ id: 'scan', panel: 'nodes', label: 'Scan the bus', risk: 'read', help }],
    };
  }

  /**
   * There is no serial number, so two units of one model, options and firmware look alike. A bus is the same bus as
   * long as any of its known units answers.
   */
  async identify(wire: Wire): Promise<string | null> {
    if (this.#direct !== false || this.#converters.has(this.address)) {
      const { lines, ok } = await send(wire, SV, this.address);
      this.#direct ||= ok;
      return ok ? (parseFrame(lines[0] ?? '')?.data ?? null) : null;
    }
    const known = this.all.filter(({ product }) => product).sort((a, b) => a.silences - b.silences);
    for (const { address } of known) if ((await send(wire, SV, address)).ok) return 'RS-485 bus';
    return null;
  }

  /** An address must not be sent to a unit on RS-232, so the bus is scanned only when the cable leads to one. */
  async discover(wire: Wire): Promise<void> {
    const { ok, error } = await send(wire, SA, this.address);
    if (ok) await this.#readWhole(wire, this.address);
    if (!ok || this.address !== undefined) await this.#scan(wire);
    if (error && !this.main) throw new Fault(error);
    this.isDiscovered = true;
  }

  /** The converter that a reply is from. One that has not been heard before is added. */
  #answering({ node, data, lines, error }: Observation): Converter | undefined {
    // Whoever answers an unaddressed request on a bus, it cannot be told which unit that was.
    if (node === undefined && (this.address !== undefined || this.isShared)) return undefined;
    const present = (data !== null && lines.length > 0) || (error?.kind === 'collision' && node !== undefined);
    if (present && !this.#converters.has(node)) {
      // A unit on a bus may have answered {SV}, which the manual prints with no address.
      if (node !== undefined && !this.kit.replies.value(SA)) this.#converters.delete(undefined);
      this.#converters.set(node, new Converter(this.kit.replies, node));
    }
    return this.#converters.get(node);
  }

  async #scan(wire: Wire, job?: JobContext): Promise<void> {
    // The address and the reply take 120 ms at 1200 baud, where a piece is 60 bytes.
    const timeoutMs = SCAN_TIMEOUT_MS + 8000 / wire.pieceBytes;
    for (const [done, address] of BUS_ADDRESSES.entries()) {
      job?.progress({ done, total: BUS_ADDRESSES.length, unit: 'items' });
      const { ok } = await send(wire, SA, address, timeoutMs);
      if (ok && !this.#converters.get(address)?.product) await this.#readWhole(wire, address);
    }
  }

  async #scanOnRequest(wire: Wire, job: JobContext): Promise<JobResult> {
    job.step('Asking addresses 00 to 31');
    await this.#scan(wire, job);
    const found = this.all.flatMap(({ address, lost }) => (address === undefined || lost ? [] : [address]));
    return { message: found.length > 0 ? `Converters answer at ${found.join(', ')}.` : 'No address answered.' };
  }

  async #readWhole(wire: Wire, node: string | undefined): Promise<void> {
    for (const query of [SV, ...STATE]) await send(wire, query, node);
    for (const query of OPTIONS) await send(wire, query, node, OPTION_TIMEOUT_MS);
  }

  async #readStatus(wire: Wire): Promise<void> {
    const addresses = this.#converters.size > 0 ? this.all.map(({ address }) => address) : [this.address];
    let failure: Exchange | undefined;
    for (const address of addresses) {
      for (const query of STATE) {
        const exchange = await send(wire, query, address);
        if (exchange.error?.kind !== 'timeout') continue;
        if (address === (this.main?.address ?? this.address)) failure = exchange;
        break;
      }
      const converter = this.#converters.get(address);
      if (converter && !converter.lost && !converter.product) await send(wire, SV, address);
    }
    if (failure?.error) throw new Fault(failure.error);
  }
}
