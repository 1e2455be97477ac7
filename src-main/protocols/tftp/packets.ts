// TFTP's packets (RFC 1350) and options (RFC 2347, 2348, 2349 and 7440).

export const ERRORS = { other: 0, notFound: 1, forbidden: 2, diskFull: 3, illegal: 4, stranger: 5, exists: 6 } as const;

export interface Request {
  type: 'read' | 'write';
  name: string;
  mode: string;
  options: Map<string, string>;
}

export type Packet =
  | Request
  | { type: 'data'; block: number; data: Uint8Array }
  | { type: 'ack'; block: number }
  | { type: 'error'; code: number; message: string };

const OPCODES = { read: 1, write: 2, data: 3, ack: 4, error: 5, options: 6 };
export const BLOCK_NUMBERS = 0x10000;

/** A no that the client is told in these words, which therefore name no path of this computer. */
export class Refusal extends Error {
  constructor(
    readonly code: keyof typeof ERRORS,
    message: string,
  ) {
    super(message);
  }
}

export function parsePacket(bytes: Buffer): Packet | undefined {
  if (bytes.length < 4) return undefined;
  const [opcode, number] = [bytes.readUInt16BE(0), bytes.readUInt16BE(2)];
  if (opcode === OPCODES.data) return { type: 'data', block: number, data: bytes.subarray(4) };
  if (opcode === OPCODES.ack) return { type: 'ack', block: number };
  if (opcode === OPCODES.error)
    return { type: 'error', code: number, message: bytes.toString('utf8', 4, 200).replace(/\0.*/s, '') };
  if (opcode !== OPCODES.read && opcode !== OPCODES.write) return undefined;
  const [name, mode, ...rest] = bytes.toString('utf8', 2).split('\0').slice(0, -1);
  if (name === undefined || mode === undefined) return undefined;
  const options = new Map<string, string>();
  for (let at = 0; at + 1 < rest.length; at += 2) options.set(rest[at]?.toLowerCase() ?? '', rest[at + 1] ?? '');
  return { type: opcode === OPCODES.read ? 'read' : 'write', name, mode: mode.toLowerCase(), options };
}

function headed(opcode: number, number: number, rest: Uint8Array): Buffer {
  return Buffer.concat([Uint8Array.of(0, opcode, number >> 8, number), rest]);
}

/** Past 65,535, block numbers go on from 0, as U-Boot, curl and tftp-hpa expect. */
export const dataPacket = (block: number, data: Uint8Array): Buffer => headed(OPCODES.data, block, data);
export const ackPacket = (block: number): Buffer => headed(OPCODES.ack, block, new Uint8Array());
export const errorPacket = ({ code, message }: Refusal): Buffer =>
  headed(OPCODES.error, ERRORS[code], Buffer.from(`${message}\0`));

export interface Limits {
  /** The most that a client is granted. */
  blockBytes: number;
  windowBlocks: number;
}

export interface Terms extends Limits {
  timeoutMs: number;
  /** Absent for a client that asked for nothing which we know. */
  answer: Buffer | undefined;
}

/** `size` is the file's, where that is known. An option with a senseless value is passed over, as an unknown one is. */
export function agree({ options }: Request, limits: Limits, size: number | null): Terms {
  const granted: string[] = [];
  const grant = (name: string, least: number, most: number, value = (asked: number) => asked): number | undefined => {
    const asked = /^\d+$/.test(options.get(name) ?? '') ? Number(options.get(name)) : Number.NaN;
    if (!(asked >= least && asked <= most)) return undefined;
    granted.push(`${name}\0${value(asked)}\0`);
    return value(asked);
  };
  const blockBytes = grant('blksize', 8, Infinity, (asked) => Math.min(asked, limits.blockBytes)) ?? 512;
  const windowBlocks = grant('windowsize', 1, Infinity, (asked) => Math.min(asked, limits.windowBlocks)) ?? 1;
  const timeoutMs = 1000 * (grant('timeout', 1, 255) ?? 1);
  // curl takes a size of 0 for a mistake.
  if (size) grant('tsize', 0, Infinity, () => size);
  const answer =
    granted.length > 0 ? Buffer.from(`\0${String.fromCharCode(OPCODES.options)}${granted.join('')}`) : undefined;
  return { blockBytes, windowBlocks, timeoutMs, answer };
}
