import { z } from 'zod';
import { fileRefSchema, method, onConnection } from './contract';

export const PROTOCOLS = { zmodem: 'ZMODEM', ymodem: 'YMODEM', xmodem: 'XMODEM', 'xmodem-1k': 'XMODEM-1K' } as const;
export const protocolSchema = z.enum(['zmodem', 'ymodem', 'xmodem', 'xmodem-1k']);
export type Protocol = z.output<typeof protocolSchema>;

/** XMODEM carries one file, with neither its name nor its length. */
export const isXmodem = (protocol: string | undefined): boolean => protocol === 'xmodem' || protocol === 'xmodem-1k';

/** An end that waits for XMODEM or YMODEM. One that waits for ZMODEM is taken up at once. */
export interface WaitingPeer {
  role: 'receiver' | 'sender';
  /** Where the device has said which. */
  protocol: Protocol | null;
}

/** A file of a finished transfer, in its job's `data`. */
export interface Transferred {
  name: string;
  bytes: number;
  /** The receiver did not want it. */
  skipped: boolean;
  /** How much the receiver had already. */
  resumedAt: number;
  resends: number;
  /** By XMODEM and YMODEM: eight hex digits, to compare with the other side's. */
  crc32?: string;
  /** How many bytes at the end of the copy are, or may be, padding. */
  paddingBytes?: number;
  warnings?: string[];
}

const common = {
  protocol: protocolSchema.default('zmodem'),
  /** Typed first, to start the other side. */
  start: z.string().max(1000).optional(),
  /** For a path that swallows control characters. */
  escapeControls: z.boolean().default(false),
};

/** On any connection. `send` and `receive` answer with their job's id. */
export const transferApi = {
  /** To a receiver that is already waiting. With no `files`, the job asks for one. */
  send: method('transfer.send', {
    ...onConnection,
    ...common,
    files: z.array(fileRefSchema).min(1).optional(),
    /** What to ask of a receiver that has a file of that name. */
    existing: z.enum(['replace', 'resume']).optional(),
  }).returns<string>(),
  /** From a sender that is already waiting. With no `folder`, the files are offered for saving. */
  receive: method('transfer.receive', {
    ...onConnection,
    ...common,
    /** Only the command line may name one. */
    folder: z.string().optional(),
    /** Otherwise a name that is taken gets a number. */
    replace: z.boolean().default(false),
    /** What XMODEM does not carry. With a size, the padding is cut off. */
    name: z.string().min(1).max(255).optional(),
    size: z.int().min(1).optional(),
  }).returns<string>(),
  /** Waits until who is waiting differs from `unlike`. */
  waiting: method('transfer.waiting', {
    ...onConnection,
    unlike: z.object({ role: z.string(), protocol: z.string().nullable() }).nullish(),
  }).returns<WaitingPeer | null>(),
};
