import { Emitter, type Undo } from '#shared/emitter';
import { type AlarmBook, type AlarmEntry, LOG_LIMIT, type Message, NEVER } from './alarm-book';
import type { Board } from './board';
import { MODEM_TYPE, type Modem } from './modem';
import type { Network } from './network';
import { bit, quote } from './rules';
import type { Destination } from './settings';
import { DAY_MS, ddmmyy, hhmmss, MINUTE_MS, stamp } from './stamps';
import { Trace } from './trace';
import { sendTrap } from './traps';

export interface Heartbeat extends Message {
  text: string;
}

/** What one call to a destination came to, in the words of its trace. */
interface Attempt {
  ok: boolean;
  lines: string[];
}

const CALL_MS = 2000;
const PHONE_NUMBER = /^\+?\d{5,20}$/;
const failed = (...lines: string[]): Attempt => ({ ok: false, lines });

/** Delivers alarms and heartbeats, and succeeds only when everything on the way is set up (chapters 7, 8 and 15). */
export class Reporter {
  /** Oldest first. */
  heartbeats: Heartbeat[] = [];
  lastHeartbeat = 0;
  readonly trace = new Trace();
  readonly smsSent = new Emitter<{ to: string; text: string }>();
  /** When the secondary address was taken into use (7.22). */
  secondarySince: number | undefined;
  readonly #retryAt = new WeakMap<Message, number>();
  #call: { dueAt: number; stop: Undo } | undefined;
  #stopBeating: Undo | undefined;

  constructor(private readonly unit: Board & { alarms: AlarmBook; modem: Modem; network: Network }) {}

  /** The destinations that get a copy of each message. With none, one copy is still logged. */
  destinationNumbers(): number[] {
    const used = this.unit.settings.destinations.flatMap((place, at) => (isInUse(place) ? [at] : []));
    return used.length > 0 ? used : [0];
  }

  restart(): void {
    this.#call = undefined;
    if (this.unit.settings.HOS === '1') this.beat();
    else this.planBeat();
    this.wake();
  }

  beat(wallMs = this.unit.wallMs): void {
    const { settings, alarms, world } = this.unit;
    const statuses = Object.keys(settings.sources).map((code) => bit(alarms.isOpen(code)));
    const text = [settings.attenuationDb.ATD[0], settings.attenuationDb.ATU[0], statuses.join(''), settings.RCH];
    this.lastHeartbeat = world.nextEvent();
    for (const destination of this.destinationNumbers()) {
      const message = { origin: this.unit, wallMs, event: this.lastHeartbeat, destination };
      this.heartbeats.push({ ...message, triesLeft: Number(settings.MRR), text: text.join(' ') });
    }
    this.heartbeats.splice(0, this.heartbeats.length - LOG_LIMIT);
    this.planBeat();
    this.wake();
  }

  planBeat(waitMs = Number(this.unit.settings.RCH) * MINUTE_MS): void {
    this.#stopBeating?.();
    if (waitMs === 0 || this.unit.role === 'slave') return;
    // A day at a time: the longest cycle is more than a timer can hold.
    this.#stopBeating = this.unit.clock.after(Math.min(waitMs, DAY_MS), () =>
      waitMs > DAY_MS ? this.planBeat(waitMs - DAY_MS) : this.beat(),
    );
  }

  /** A heartbeat as HIT and LOGDUMP give it (8.1). */
  record({ wallMs, event, triesLeft, deliveredMs, text, destination }: Heartbeat): string {
    const delivered = deliveredMs === undefined ? NEVER : stamp(deliveredMs);
    const fields = [stamp(wallMs), event, triesLeft, delivered, quote(text), destination];
    return (this.unit.role === 'master' ? [0, ...fields] : fields).join(' ');
  }

  /** There may be something new to send. A slave leaves that to its master. */
  wake(afterMs = CALL_MS): void {
    const { role, clock } = this.unit;
    const dueAt = clock.now() + afterMs;
    if (role === 'slave' || (this.#call && this.#call.dueAt <= dueAt)) return;
    this.#call?.stop();
    this.#call = { dueAt, stop: clock.after(afterMs, () => this.#deliver()) };
  }

  #waiting(): (AlarmEntry | Heartbeat)[] {
    const { alarms, settings } = this.unit;
    return [...alarms.log.filter((entry) => !entry.acknowledged), ...this.heartbeats].filter(
      ({ deliveredMs, triesLeft, destination }) =>
        deliveredMs === undefined && triesLeft >= 0 && isInUse(settings.destinations[destination]),
    );
  }

  #deliver(): void {
    this.#call = undefined;
    const { settings, clock } = this.unit;
    const due = this.#waiting().filter((message) => (this.#retryAt.get(message) ?? 0) <= clock.now());
    for (const [at, destination] of settings.destinations.entries()) {
      const messages = due.filter((message) => message.destination === at);
      if (messages.length > 0) this.#callOn(this.#addressed(destination), messages);
    }
    const retries = this.#waiting().map((message) => this.#retryAt.get(message) ?? 0);
    if (retries.length > 0) this.wake(Math.max(CALL_MS, Math.min(...retries) - clock.now()));
  }

  /** A lone destination may be sent elsewhere: by ADD and MAD for SMS (15.1.1), or to the secondary address. */
  #addressed(destination: Destination): Destination {
    const { settings, clock } = this.unit;
    if (settings.destinations.filter(({ device }) => device !== '-:-').length > 1) return destination;
    if (destination.device.endsWith(':SMS')) {
      return { ...destination, address: settings.smsAddresses[Number(settings.MAD) - 1] ?? '' };
    }
    const fallbackMs = Number(settings.SFT) * MINUTE_MS || Infinity;
    if (clock.now() - (this.secondarySince ?? Infinity) >= fallbackMs) this.secondarySince = undefined;
    const secondary = this.secondarySince !== undefined && destination.address && settings.SSC;
    return secondary ? { ...destination, address: settings.SSC, port: settings.SPO } : destination;
  }

  #callOn(destination: Destination, messages: (AlarmEntry | Heartbeat)[]): void {
    const { settings, clock } = this.unit;
    const { ok, lines } = this.#connect(destination);
    const bySms = destination.device.endsWith(':SMS');
    this.trace.say(...lines);
    if (!ok && settings.SSC) this.secondarySince = this.secondarySince === undefined ? clock.now() : undefined;
    for (const message of messages) {
      const isAlarm = 'code' in message;
      if (ok) {
        message.deliveredMs = this.unit.wallMs;
        // With SAC 0 the acknowledgement has to come back from the recipient (15.5).
        if (isAlarm) message.acknowledged = !bySms || settings.SAC === '1';
        if (destination.device.endsWith(':SNMP')) sendTrap(destination, smsOf(message));
        if (bySms) this.smsSent.emit({ to: destination.address, text: smsOf(message) });
        this.trace.say(`Message ${message.event} delivered successfully to OMC.`);
      } else {
        const once = isAlarm && message.origin.settings.sources[message.code]?.noAck === 1;
        message.triesLeft = once ? -1 : message.triesLeft - 1;
        this.#retryAt.set(message, clock.now() + Number(isAlarm ? settings.RCA : settings.RCR) * MINUTE_MS);
      }
    }
    this.trace.say('Closing OMC communications session...');
  }

  #connect({ device, address, port, community }: Destination): Attempt {
    const { modem, network, settings } = this.unit;
    const [hardware, method] = device.split(':');
    if (!address) return failed('No address is configured, nothing is sent.');
    if (hardware === MODEM_TYPE && (modem.state !== 'ready' || modem.lent)) return failed('Modem is not available.');
    if (method === 'SMS' || method === 'DTC') {
      const opening = method === 'SMS' ? `Sending SMS to ${address}...` : `Dialling ${address}...`;
      if (!PHONE_NUMBER.test(address)) return failed(opening, 'The network rejected the number.');
      if (method === 'SMS' && !settings.SMC) return failed(opening, 'No SMS service center is configured.');
      return { ok: true, lines: [opening] };
    }
    if (hardware === MODEM_TYPE && !modem.attached) return failed('GPRS is not attached.');
    if (!port) return failed(`No port is configured for ${address}.`);
    const opening = `${method === 'SNMP' ? 'Sending trap' : 'Opening socket'} to ${address} on port ${port}...`;
    const { kind } = network.route(address);
    if (kind === 'unknown-host') return failed(opening, `Could not resolve ${address}.`);
    if (kind === 'unreachable') return failed(opening, 'Network is unreachable.');
    if (kind === 'silent') return failed(opening, 'Timeout, no reply from OMC!');
    if (method === 'SNMP') {
      if (!settings.services.snmp?.enabled) return failed(opening, 'The SNMP agent is disabled.');
      return community ? { ok: true, lines: [opening] } : failed(opening, 'No trap community is configured.');
    }
    const greeting = ['Connection to OMC/AEM established successfully!', 'Successfully logged in to OMC!'];
    return { ok: true, lines: [opening, ...greeting] };
  }
}

function isInUse(destination: Destination | undefined): boolean {
  return destination?.enabled === true && destination.device !== '-:-';
}

/** 6.1 for an alarm, chapter 16 for a heartbeat. */
function smsOf(message: AlarmEntry | Heartbeat): string {
  const head = (type: string): string =>
    [message.origin.settings.RID, message.event, type, ddmmyy(message.wallMs), hhmmss(message.wallMs)].join(' ');
  if (!('code' in message)) return `${head('STATE')} ${message.text}`;
  const { code, severity, status, hardware, position, text } = message;
  return [head('ALARM'), code, severity, message.class, status, hardware, position, quote(text)].join(' ');
}
