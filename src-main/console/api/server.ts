import { z } from 'zod';
import type { Call, Channel, Return } from '#shared/api/contract';
import { badInput, problemOf } from '#shared/problem';
import type { ProgramLog } from '../diagnostics/program-log';
import type { Handler } from './handler';

const callSchema = z.union([
  z.object({ id: z.int(), method: z.string(), input: z.unknown() }),
  z.object({ id: z.int(), cancel: z.literal(true) }),
]);

/** Answers one caller. Nothing that it sends is trusted. */
export function serveApi(
  channel: Channel<Return, Call>,
  handlers: ReadonlyMap<string, Handler>,
  log: ProgramLog,
): void {
  const running = new Map<number, AbortController>();

  const run = async (name: string, input: unknown, signal: AbortSignal): Promise<unknown> => {
    const handler = handlers.get(name);
    if (!handler) throw badInput(`Craftport has no method "${name}".`, 'Reload the window.');
    const parsed = handler.method.input.safeParse(input);
    if (parsed.success) return handler.run(parsed.data, signal);
    const [issue] = parsed.error.issues;
    throw badInput(`${issue?.path.join('.') || 'The input'} will not do. ${issue?.message}.`);
  };

  const answer = async (id: number, name: string, input: unknown): Promise<void> => {
    const call = new AbortController();
    running.set(id, call);
    const result = await run(name, input, call.signal).then(
      (output) => ({ output: output ?? null }),
      (error: unknown) => {
        if (handlers.has(name)) log.failed(name, error);
        return { problem: problemOf(error) };
      },
    );
    running.delete(id);
    if (call.signal.aborted) return;
    try {
      channel.post({ id, ...result });
    } catch (error) {
      // The answer was not plain data.
      channel.post({ id, problem: problemOf(error) });
    }
  };

  channel.listen(
    (message) => {
      const call = callSchema.safeParse(message).data;
      if (!call) return;
      if ('method' in call) void answer(call.id, call.method, call.input);
      else running.get(call.id)?.abort();
    },
    () => {
      for (const call of running.values()) call.abort();
    },
  );
}
