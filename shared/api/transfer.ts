import { z } from 'zod';
import { fileRefSchema, method, onConnection } from './contract';

/** A file of a finished transfer, in its job's `data`. */
export interface Transferred {
  name: string;
  bytes: number;
  /** The receiver did not want it. */
  skipped: boolean;
  /** How much the receiver had already. */
  resumedAt: number;
  resends: number;
}

const escaping = {
  /** For a path that swallows control characters. */
  escapeControls: z.boolean().default(false),
};

/** ZMODEM, on any connection. Each answers with its job's id. */
export const transferApi = {
  /** To a receiver that is already waiting. With no `files`, the job asks for one. */
  send: method('transfer.send', {
    ...onConnection,
    ...escaping,
    files: z.array(fileRefSchema).min(1).optional(),
    /** What to ask of a receiver that has a file of that name. */
    existing: z.enum(['replace', 'resume']).optional(),
  }).returns<string>(),
  /** From a sender that is already waiting. With no `folder`, the files are offered for saving. */
  receive: method('transfer.receive', {
    ...onConnection,
    ...escaping,
    /** Only the command line may name one. */
    folder: z.string().optional(),
    /** Otherwise a name that is taken gets a number. */
    replace: z.boolean().default(false),
  }).returns<string>(),
};
