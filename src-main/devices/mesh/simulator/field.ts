// The ground that the simulated nodes stand on, and what the air between them does to a signal.
import type { Random } from '#shared/random';

const RANGE_M = 1500;

/** East and north of the radio on the cable, in metres: four neighbours, two nodes at two hops, and one at three. */
const HOMES: [number, number][] = [
  [0, 0],
  [250, 130],
  [-480, 350],
  [1050, -250],
  [-350, -900],
  [2150, -450],
  [-900, -1900],
  [3300, -500],
];

export interface FieldNode {
  readonly serial: string;
  readonly address: string;
  home: [number, number];
  present: boolean;
  /** Lost on its way to us, beyond what distance takes. */
  obstructionDb: number;
  interferenceDb: number;
}

export interface Path {
  node: FieldNode;
  hops: number;
  next: FieldNode;
}

export class Field {
  readonly nodes: FieldNode[];
  /** How long the nodes have been moving. */
  seconds = 0;
  /** Lost in each of our own two antennas and their cables. */
  readonly antennaLossDb: [number, number] = [0, 2];

  constructor(
    count: number,
    private readonly random: Random,
  ) {
    this.nodes = Array.from({ length: count }, (_, at) => ({
      serial: (0x4020090 + at * 3).toString(16).toUpperCase(),
      address: `192.168.1.${10 + at}`,
      home: HOMES[at] ?? [Math.cos(at * 2.4) * at * 55, Math.sin(at * 2.4) * at * 55],
      present: true,
      obstructionDb: 0,
      interferenceDb: 0,
    }));
  }

  get own(): FieldNode {
    return this.nodes[0] as FieldNode;
  }

  /** The shortest way to each node that can be reached. */
  paths(): Path[] {
    const paths: Path[] = [{ node: this.own, hops: 0, next: this.own }];
    const left = new Set(this.nodes.slice(1).filter(({ present }) => present));
    for (const { node: from, hops, next } of paths) {
      for (const node of left) {
        if (this.#distanceM(from, node) > RANGE_M) continue;
        left.delete(node);
        paths.push({ node, hops: hops + 1, next: hops === 0 ? node : next });
      }
    }
    return paths.slice(1);
  }

  /** What the two antenna ports measure of a neighbour, as section 6 lists it. */
  measure(node: FieldNode, earfcn: number, powerDbm: number): string[] {
    const distanceM = Math.round(this.#distanceM(this.own, node));
    const jitter = (): number => Math.round(this.random() * 2 - 1);
    const signed = (value: number): string => `"${value > 0 ? '+' : ''}${value}"`;
    const within = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, Math.round(value)));
    const freeSpaceDb = 20 * Math.log10((Math.max(distanceM, 10) * earfcn) / 10) - 27.55;
    return this.antennaLossDb.map((lossDb, port) => {
      const pathLossDb = within(freeSpaceDb + node.obstructionDb + lossDb + jitter(), 0, 191);
      const rsrp = within(5 - pathLossDb, -141, -44);
      const snr = within(rsrp + 104 - node.interferenceDb + jitter(), -40, 40);
      // Blocks are decoded from both antennas together.
      const linkSnr = snr + lossDb - Math.min(...this.antennaLossDb);
      const errors = within(linkSnr < 6 ? (6 - linkSnr) * 4 + 6 : this.random() * 2, 0, 100);
      const mcs = within(snr + 2, 0, 28);
      const bytes = within((mcs + 1) * 3000 * (0.8 + this.random() * 0.2), 0, 120_000);
      const who = `0,${earfcn},16,0,"${node.address}",${node.serial},${port + 1}`;
      const levels = `${signed(within(rsrp + 23, -141, -44))},${pathLossDb},${signed(rsrp)},${signed(snr)}`;
      const traffic = `${bytes},${errors},${(mcs + 1) * 400_000},${mcs},50,${mcs},50,${within(snr / 2 + 3, 1, 15)}`;
      const range = `${signed(within(snr + 3, -40, 40))},${signed(within(snr - 4, -40, 40))}`;
      return `${who},${levels},${distanceM},${signed(powerDbm)},${traffic},${snr > 15 ? 2 : 1},${Math.ceil(errors / 2)},${range}`;
    });
  }

  /** Each node but our own drives a loop around its home. */
  #place(node: FieldNode): [number, number] {
    const at = this.nodes.indexOf(node);
    const turn = this.seconds / (20 + at * 3) + at;
    const radiusM = at === 0 ? 0 : 120;
    return [node.home[0] + radiusM * Math.cos(turn), node.home[1] + radiusM * Math.sin(turn)];
  }

  #distanceM(a: FieldNode, b: FieldNode): number {
    const [[ax, ay], [bx, by]] = [this.#place(a), this.#place(b)];
    return Math.hypot(ax - bx, ay - by);
  }
}
