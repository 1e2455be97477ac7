import type { Banner } from '#shared/model/site';
import { Fault, isRefusal } from '#shared/problem';
import type { Poll } from '../../session/poll';
import type { Wire } from '../../session/wire';
import type { Kit } from '../kit/kit';
import { answerTo, type Observation } from '../kit/language';
import type { Part, View } from '../kit/part';
import { ask, type Query, type Reading } from '../kit/query';
import type { Replies } from '../kit/replies';
import {
  ADDRESSES,
  CHANNEL,
  CIPHER,
  FIXED_POWER,
  HOPPING,
  MACS,
  STORED_CHANNEL,
  SWITCHED_ON,
  TRANSMISSION,
  WHITELISTING,
} from './catalog/reads';

/** The commands whose change waits for a radio restart, and what each changes. */
export const AWAITS_RESTART: Record<string, string> = {
  'AT^DRPS': 'frequency, bandwidth and power',
  'AT^DAOCNDI': 'bands',
  'AT^DSONSBR': 'sub-bands',
  'AT^DSONPFCFG': 'presets',
  'AT^DSONMOC': 'presets measured',
  'AT^DSONSCAP': 'MIMO',
  'AT^DSONCTX': 'continuous transmission',
  'AT^DAPI': 'key',
  'AT^DCIAC': 'cipher',
  'AT^DSONMWLS': 'whitelist',
  'AT^DSONNMF': 'merging',
  'AT^DSONNST': 'settling time',
  'AT^DSONSNA': 'mobility',
  'AT^DSONSMFL': 'mesh size',
  'AT^DSONTFT': 'traffic filters',
};

const SETUP: Query<unknown>[] = [
  SWITCHED_ON,
  TRANSMISSION,
  CHANNEL,
  STORED_CHANNEL,
  FIXED_POWER,
  HOPPING,
  CIPHER,
  WHITELISTING,
  ADDRESSES,
  MACS,
];

/** Throws unless the radio answered, if only to refuse: one that is silent is asked no more. */
export async function answered<T>(wire: Wire, query: Query<T>): Promise<Reading<T>> {
  const reading = await ask(wire, query);
  const { problem } = reading;
  if (problem && !isRefusal(problem) && problem.kind !== 'garbled') throw new Fault(problem);
  return reading;
}

/** The radio on the cable, and what has been changed on it since its last restart. */
export class Radio implements Part {
  readonly replies: Replies;
  /** By command name. */
  readonly waiting = new Set<string>();
  /** `stopping`: turned off, which like turning on takes a restart (section 31). */
  transmission: 'off' | 'on' | 'stopping' = 'off';
  readonly polls: Poll[] = [
    {
      name: 'setup',
      panels: ['overview'],
      everyMs: 15_000,
      async run(wire) {
        for (const query of SETUP) await answered(wire, query);
      },
    },
  ];
  /** `told`: it has accepted the order to switch off, and has not been asked since. */
  #off: 'no' | 'told' | 'seen' = 'no';
  #firstMac: string | null = null;
  #macWritten = false;

  constructor({ replies }: Kit) {
    this.replies = replies;
  }

  get twoCells(): boolean {
    return [STORED_CHANNEL, CHANNEL].some((query) => this.replies.value(query)?.secondCell);
  }

  get transmissionText(): string {
    if (this.transmission === 'stopping') return 'Continuous transmission goes on until the radio is restarted';
    const { frequencyMhz, powerDbm } = this.replies.value(TRANSMISSION) ?? {};
    return `Continuous transmission is on${frequencyMhz ? ` at ${frequencyMhz} MHz, ${powerDbm ?? 'unknown'} dBm` : ''}`;
  }

  get waitingText(): string {
    return `Waiting for a radio restart: ${[...this.waiting].map((name) => AWAITS_RESTART[name]).join('; ')}.`;
  }

  /** The radio tells no serial number. Its MAC address stands in, until we have changed that ourselves. */
  async identify(wire: Wire): Promise<string | null> {
    // The last that it lists is one that was set, where there is such.
    const mac = (await ask(wire, MACS)).data?.macs.at(-1)?.mac ?? null;
    this.#firstMac ??= mac;
    return mac && this.#macWritten ? this.#firstMac : mac;
  }

  observe(observation: Observation): void {
    const { name, verb, error, args } = observation;
    const fun = answerTo(SWITCHED_ON, observation)?.data?.fun;
    if (fun === 0) this.#off = 'seen';
    if (fun === 1) this.#switchOn(this.#off === 'seen');
    this.#transmit(answerTo(TRANSMISSION, observation)?.data?.transmitting);
    if (verb !== 'set' || error) return;

    const mode = Number(args[0] ?? 0);
    if (name in AWAITS_RESTART) this.waiting.add(name);
    if (name === TRANSMISSION.name) this.#transmit(mode);
    if (name === SWITCHED_ON.name && mode !== 0) this.#switchOn(this.#off !== 'no');
    else if (name === SWITCHED_ON.name && this.#off === 'no') this.#off = 'told';
    this.#macWritten ||= name === MACS.name;
  }

  view(): View {
    const banners: Banner[] = [];
    if (this.transmission !== 'off') {
      banners.push({ id: 'transmitting', tone: 'bad', text: `${this.transmissionText}.`, action: 'stopTransmitting' });
    }
    if (this.waiting.size > 0) {
      banners.push({ id: 'restart', tone: 'warning', text: this.waitingText, action: 'restartRadio' });
    }
    return { banners };
  }

  #switchOn(wasOff: boolean): void {
    this.#off = 'no';
    if (!wasOff) return;
    this.waiting.clear();
    if (this.transmission === 'stopping') this.transmission = 'off';
  }

  #transmit(mode: number | null | undefined): void {
    if (mode === 1) this.transmission = 'on';
    // Only a change that we saw is known to be waiting. After any other, the radio may long since have restarted.
    if (mode === 0 && this.transmission === 'on')
      this.transmission = this.waiting.has(TRANSMISSION.name) ? 'stopping' : 'off';
  }
}
