import { Emitter } from '#shared/emitter';
import type { NodeList, Route } from './catalog/network';
import { isLossy, isWeak, type Measurement } from './quality';

/** The radio on the cable, until its serial number has been worked out. */
export const UNNAMED = 'local';
/** Eight times the largest mesh: nodes that have gone are remembered, but not without end. */
const MAX_PEERS = 256;

export interface Peer {
  readonly serial: string;
  address: string | null;
  /** It was in the mesh, and the last whole list lacks it. */
  lost: boolean;
  /** By channel. Empty unless it is a neighbour. */
  readonly heard: Map<string, Measurement>;
  weak: boolean;
  lossy: boolean;
}

/** What the radio has said of the mesh around it. */
export class Mesh {
  /** Each measurement that no longer holds. */
  readonly ended = new Emitter<Measurement>();
  joined: boolean | null = null;
  controlNode: string | null = null;
  routes: Route[] = [];
  ownAddresses: string[] = [];
  #ownSerial: string | undefined;
  #reachable: string[] | undefined;
  readonly #peers = new Map<string, Peer>();

  /** No command gives the radio's own serial number. */
  get ownId(): string {
    return this.#ownSerial ?? UNNAMED;
  }

  get own(): Peer {
    return this.#peer(this.ownId);
  }

  get others(): Peer[] {
    const others = [...this.#peers.values()].filter(({ serial }) => serial !== this.ownId);
    return others.sort((a, b) => (a.serial < b.serial ? -1 : 1));
  }

  /** A static route is used in place of a learned one. */
  routeTo(serial: string): Route | undefined {
    const routes = this.routes.filter(({ destination }) => destination === serial);
    return routes.find(({ kind }) => kind === 1) ?? routes[0];
  }

  setJoined(joined: number | null): void {
    this.joined = joined === 1 ? true : joined === 0 ? false : null;
    if (this.joined !== false) return;
    this.controlNode = null;
    this.expire(Infinity);
  }

  /** Every node of the mesh, this radio among them. */
  setMembers({ nodes, complete }: NodeList): void {
    const serials = nodes.map(({ serial }) => serial);
    const byAddress = nodes.filter(({ address }) => address && this.ownAddresses.includes(address));
    const unreached = serials.filter((serial) => !this.#reachable?.includes(serial));
    const agree = complete === 1 && this.#reachable?.length === serials.length - 1 && unreached.length === 1;
    if (agree) this.#nameSelf(unreached[0]);
    else if (byAddress.length === 1) this.#nameSelf(byAddress[0]?.serial);
    for (const { serial, address } of nodes) {
      const peer = this.#peer(serial);
      peer.address = address ?? peer.address;
      peer.lost = false;
    }
    if (complete === 1) this.#loseAllBut([...serials, ...(this.#reachable ?? [])]);
  }

  /** The other nodes that this radio can reach. */
  setReachable({ nodes }: NodeList): void {
    const before = this.#reachable ?? [];
    this.#reachable = nodes.map(({ serial }) => serial);
    for (const serial of this.#reachable) this.#peer(serial).lost = false;
    for (const serial of before) if (!this.#reachable.includes(serial)) this.#lose(this.#peer(serial));
  }

  setRoute(route: Route): void {
    const others = this.routes.filter((old) => old.destination !== route.destination || old.kind !== route.kind);
    this.routes = [...others.slice(-MAX_PEERS), route];
  }

  hear(measurement: Measurement): void {
    const peer = this.#peer(measurement.source);
    peer.address = measurement.data.address ?? peer.address;
    peer.lost = false;
    peer.heard.set(measurement.channel, measurement);
    peer.weak = isWeak(peer.heard, peer.weak);
    peer.lossy = isLossy(peer.heard, peer.lossy);
  }

  /** Drops what was measured before `time`: that node has stopped being a neighbour. */
  expire(time: number): void {
    for (const peer of this.#peers.values()) this.#expire(peer, time);
  }

  /** Drops a lost node that is not expected back. */
  forget(serial: string): void {
    if (this.#peers.get(serial)?.lost) this.#peers.delete(serial);
  }

  #expire(peer: Peer, time: number): void {
    for (const [channel, measurement] of peer.heard) {
      if (measurement.at >= time) continue;
      peer.heard.delete(channel);
      this.ended.emit(measurement);
    }
    peer.weak &&= peer.heard.size > 0;
    peer.lossy &&= peer.heard.size > 0;
  }

  #loseAllBut(present: string[]): void {
    for (const peer of this.others) if (!present.includes(peer.serial)) this.#lose(peer);
  }

  #lose(peer: Peer): void {
    // A radio that is out of the mesh lists nobody, which says nothing of the others.
    peer.lost ||= this.joined !== false;
    this.#expire(peer, Infinity);
  }

  #nameSelf(serial: string | undefined): void {
    // What was measured of it proves it to be another node.
    if (serial === undefined || serial === this.#ownSerial || this.#peers.get(serial)?.heard.size) return;
    this.#expire(this.own, Infinity);
    this.#peers.delete(UNNAMED);
    this.#ownSerial = serial;
  }

  #peer(serial: string): Peer {
    let peer = this.#peers.get(serial);
    if (peer) return peer;
    const dropped = this.#peers.size >= MAX_PEERS && (this.others.find(({ lost }) => lost) ?? this.others[0]);
    if (dropped) {
      this.#lose(dropped);
      this.#peers.delete(dropped.serial);
    }
    peer = { serial, address: null, lost: false, heard: new Map(), weak: false, lossy: false };
    this.#peers.set(serial, peer);
    return peer;
  }
}
