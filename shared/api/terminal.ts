import { z } from 'zod';
import type { Catalog, Risk } from '../catalog/types';
import { MAX_MACROS, type Macro, macroSchema } from '../macros';
import type { FileRef } from '../model/job';
import { lineSettingsSchema, terminalSettingsSchema } from '../profile';
import { bytesSchema, fileRefSchema, method, onConnection } from './contract';

/** A paste, a macro, a script, or a file that is sent as text. */
export const MAX_TEXT_BYTES = 500 * 1024;
/** A file that is sent byte for byte. */
export const MAX_SEND_BYTES = 16 * 1024 * 1024;

const lineSignalsSchema = z.object({
  dtr: z.boolean(),
  rts: z.boolean(),
  /** What the device drives. Null where the port cannot tell. */
  inputs: z.object({ cts: z.boolean(), dsr: z.boolean(), dcd: z.boolean() }).nullable(),
});
export type LineSignals = z.infer<typeof lineSignalsSchema>;

/** One line of a script, as the preview shows it. Secrets are masked. */
export interface ScriptLine {
  number: number;
  text: string;
  meaning: string;
  /** Null for a command that the catalog does not have. */
  risk: Risk | null;
  consequence?: string;
  /** What it can cost, though it is not disruptive. */
  caution?: string;
  /** It will be sent, and may not be what was meant. */
  warning?: string;
  /** Keeps the script from running. */
  mistake?: string;
}

const script = {
  ...onConnection,
  text: z.string().max(MAX_TEXT_BYTES),
  /** A number outside the catalog's range is a mistake. */
  checked: z.boolean().default(true),
};

export const terminalApi = {
  /** Also changes the saved profile, if the connection came from one. */
  configure: method('terminal.configure', { ...onConnection, settings: terminalSettingsSchema.partial() }).returns(),
  setLine: method('terminal.setLine', { ...onConnection, line: lineSettingsSchema.partial() }).returns(),
  /** Null while there is no serial line. With `unlike`, waits until they differ from it. */
  signals: method('terminal.signals', {
    ...onConnection,
    unlike: lineSignalsSchema.nullable().optional(),
  }).returns<LineSignals | null>(),
  setSignal: method('terminal.setSignal', { ...onConnection, name: z.enum(['dtr', 'rts']), on: z.boolean() }).returns(),
  sendBreak: method('terminal.sendBreak', onConnection).returns(),
  /** Types bytes at the pace given, and answers with the job's id. Text never goes by a file: it may hold a secret. */
  send: method('terminal.send', {
    ...onConnection,
    title: z.string().max(300),
    content: z.union([bytesSchema, fileRefSchema]),
    pace: terminalSettingsSchema.pick({ pacing: true, pacingMs: true }),
  }).returns<string>(),
  /** For warning of disruptive lines. Unlike `connection.catalog`, it never waits for the line. */
  catalog: method('terminal.catalog', onConnection).returns<Catalog>(),
  /** The text of a file, whatever its encoding. */
  decodeText: method('terminal.decodeText', { name: z.string().max(255), bytes: bytesSchema }).returns<string>(),
};

export const scriptsApi = {
  preview: method('scripts.preview', script).returns<ScriptLine[]>(),
  /** Answers with the job's id. The job asks once about all disruptive and doubtful lines, unless `confirmed`. */
  run: method('scripts.run', {
    ...script,
    name: z.string().max(255),
    confirmed: z.boolean().default(false),
  }).returns<string>(),
};

export const textLogApi = {
  /** Each answers with the log's path; `current` with null when there is none. */
  start: method('textLog.start', onConnection).returns<string>(),
  current: method('textLog.current', onConnection).returns<string | null>(),
  stop: method('textLog.stop', onConnection).returns<FileRef>(),
  /** Waits until there is no log. Fails if it ended because it could not be written. */
  ended: method('textLog.ended', onConnection).returns(),
};

const macroList = z.array(macroSchema).max(MAX_MACROS);

export const macrosApi = {
  list: method('macros.list', {}).returns<Macro[]>(),
  /**
   * Replaces them all. With `was`, the list that the caller started from, what another copy of Craftport has changed
   * since is kept. Refuses one that holds a password, PIN or key of any family.
   */
  save: method('macros.save', { macros: macroList, was: macroList.optional() }).returns(),
};
