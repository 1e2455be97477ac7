import type { Board } from './board';
import type { Modem } from './modem';
import type { Interface } from './settings';

const LEASE_MS = 3000;
const LEASE: Interface = { method: 'DYNAMIC', address: '10.20.4.57', mask: '255.255.255.0', broadcast: '10.20.4.255' };
const LEASED_GATEWAY = '10.20.4.1';
const NO_LEASE: Interface = { method: 'DYNAMIC', address: '0.0.0.0', mask: '0.0.0.0', broadcast: '0.0.0.0' };
const LOOPBACK: Interface = { method: 'STATIC', address: '127.0.0.1', mask: '255.0.0.0', broadcast: '0.0.0.0' };
const GPRS: Interface = { method: 'DYNAMIC', address: '10.64.12.7', mask: '255.255.255.255', broadcast: '0.0.0.0' };
const GPRS_PEER = '10.64.64.64';
/** Where every name leads. */
const NAMED_HOST = '10.20.0.5';

export function ipNumber(address: string): number | undefined {
  const octets = /^\d{1,3}(\.\d{1,3}){3}$/.test(address) ? address.split('.').map(Number) : [256];
  return octets.every((octet) => octet < 256) ? octets.reduce((sum, octet) => sum * 256 + octet) : undefined;
}

function inSubnet(address: string, { address: own, mask }: Interface): boolean {
  return (((ipNumber(address) ?? 0) ^ (ipNumber(own) ?? 0)) & (ipNumber(mask) ?? 0)) === 0;
}

export type Route =
  | { kind: 'unknown-host' | 'unreachable' }
  /** `silent`: packets leave, and nothing comes back. */
  | { kind: 'open' | 'silent'; address: string; gateway?: string; delayMs: number };

/**
 * A controller's IP interfaces (chapter 12), in a make-believe network: no packet leaves the laptop. Every host that
 * has a route answers, except those in 192.0.2.0/24; every name resolves, except those under `.invalid`.
 */
export class Network {
  #leaseAt = 0;

  constructor(private readonly unit: Board & { modem: Modem }) {}

  get leased(): boolean {
    const { settings, clock } = this.unit;
    return settings.EEN === '1' && settings.interfaces.eth0.method === 'DYNAMIC' && clock.now() >= this.#leaseAt;
  }

  /** By name, with the addresses that they have now. */
  get interfaces(): Record<string, Interface> {
    const { eth0, usb0 } = this.unit.settings.interfaces;
    return {
      lo: LOOPBACK,
      eth0: eth0.method === 'STATIC' ? eth0 : this.leased ? LEASE : NO_LEASE,
      usb0,
      ...(this.unit.modem.attached ? { ppp0: GPRS } : {}),
    };
  }

  /** Takes Ethernet down and up again, so that a dynamic address is asked for anew. */
  restart(): void {
    this.#leaseAt = this.unit.clock.now() + LEASE_MS;
  }

  route(host: string): Route {
    const { settings, modem } = this.unit;
    const resolves = (settings.nameServers.length > 0 || this.leased || modem.attached) && !/\.invalid$/i.test(host);
    const address = ipNumber(host) !== undefined ? host : resolves ? NAMED_HOST : undefined;
    if (address === undefined) return { kind: 'unknown-host' };
    const kind = address.startsWith('192.0.2.') ? 'silent' : 'open';
    if (inSubnet(address, LOOPBACK)) return { kind, address, delayMs: 0.2 };
    const ethernet = this.leased ? LEASE : settings.interfaces.eth0;
    const wired = settings.EEN === '1' && (this.leased || ethernet.method === 'STATIC');
    if (wired && inSubnet(address, ethernet)) return { kind, address, delayMs: 0.9 };
    if (modem.attached && settings['GPR RTE'] === '1') return { kind, address, gateway: GPRS_PEER, delayMs: 640 };
    const gateway = this.leased ? LEASED_GATEWAY : settings.GWY;
    return wired && gateway && inSubnet(gateway, ethernet)
      ? { kind, address, gateway, delayMs: 7.5 }
      : { kind: 'unreachable' };
  }
}
