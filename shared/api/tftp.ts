import { z } from 'zod';
import type { Choice } from '../catalog/types';
import { fileRefSchema, method } from './contract';

/** The most that a client is granted, unless the person says less. A block's limits are those of RFC 2348. */
export const TFTP = { port: 69, minBlockBytes: 512, maxBlockBytes: 65_464, maxWindowBlocks: 64 };
export const MAX_SERVED_FILES = 500;

/** One line of the server's log: a request, and how it ended. */
export interface TftpEvent {
  time: string;
  from: string;
  request: 'read' | 'write';
  name: string;
  /** Every byte was acknowledged, or stored. */
  ok: boolean;
  bytes: number;
  resends: number;
  error: string | null;
}

export const tftpApi = {
  addresses: method('tftp.addresses', {}).returns<Choice[]>(),
  /** Serves copies of `files`, since a window may name no folder. Answers with a job's id; Cancel stops it. */
  serve: method('tftp.serve', {
    files: z.array(z.object({ file: fileRefSchema, path: z.string().max(1000) })).max(MAX_SERVED_FILES),
    host: z.string(),
    port: z.int().min(0).max(65_535).default(TFTP.port),
    blockBytes: z.int().min(TFTP.minBlockBytes).max(TFTP.maxBlockBytes).default(TFTP.maxBlockBytes),
    windowBlocks: z.int().min(1).max(TFTP.maxWindowBlocks).default(TFTP.maxWindowBlocks),
    writable: z.boolean().default(false),
  }).returns<string>(),
};
