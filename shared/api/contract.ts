// The API is calls and answers, nothing else. Whatever changes is followed with a call that waits for news,
// so a slow window asks less often and never makes the main process queue anything.
import { z } from 'zod';
import type { Problem } from '../problem';

export interface Method<Input, Output, Parsed = Input> {
  name: string;
  input: z.ZodType<Parsed, Input>;
  /** Carries the type alone. */
  output?: Output;
}

/** `method('ports.list', {}).returns<PortInfo[]>()` */
export function method<Shape extends z.ZodRawShape>(name: string, shape: Shape) {
  const input = z.object(shape);
  type Schema = typeof input;
  return {
    returns: <Output = void>() => ({ name, input }) as Method<z.input<Schema>, Output, z.output<Schema>>,
  };
}

/** The next stretch of a bounded list. */
export interface Page<T> {
  items: T[];
  /** What to pass as `since` next. */
  cursor: number;
  /** How many items fell off the list before they were fetched. */
  skipped: number;
}

/** The keys of a record that changed. */
export interface Changes<T> {
  changes: Partial<T>;
  cursor: number;
}

/** Waits until there is something after `since`. 0 starts from the beginning; `wait: false` answers at once. */
export const following = { since: z.int().min(0), wait: z.boolean().default(true) };
export const onConnection = { connection: z.string() };
export const valuesSchema = z.record(z.string(), z.string().max(100_000));
export const bytesSchema = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'Expected bytes');
export const fileRefSchema = z.object({ id: z.string(), name: z.string(), size: z.number() });

/** A list of one connection, followed from `since`. */
export function feed<T>(name: string) {
  return method(name, { ...onConnection, ...following }).returns<Page<T>>();
}

export type Call = { id: number; method: string; input: unknown } | { id: number; cancel: true };
export type Return = { id: number; output: unknown } | { id: number; problem: Problem };

/** Electron IPC, a WebSocket, or two functions in one process. */
export interface Channel<Out, In> {
  post(message: Out): void;
  listen(onMessage: (message: In) => void, onClose: () => void): void;
}
