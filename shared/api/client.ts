import { cancelled, Fault, fault } from '../problem';
import type { Call, Channel, Method, Return } from './contract';

/** Calls a method of the API. Rejects with a `Fault`. */
export type Api = <Input, Output>(
  method: Method<Input, Output, unknown>,
  input: Input,
  signal?: AbortSignal,
) => Promise<Output>;

const gone = (): Fault =>
  fault('console-gone', 'This window has lost Craftport.', 'Start Craftport again and open the address it prints.');

export function connectApi(channel: Channel<Call, Return>): Api {
  const waiting = new Map<number, (message: Return) => void>();
  let lastId = 0;
  let closed = false;

  channel.listen(
    (message) => waiting.get(message.id)?.(message),
    () => {
      closed = true;
      for (const [id, settle] of waiting) settle({ id, problem: gone().problem });
    },
  );

  return (method, input, signal) =>
    new Promise((resolve, reject) => {
      if (closed) return reject(gone());
      if (signal?.aborted) return reject(cancelled());
      const id = ++lastId;
      const settle = (message: Return): void => {
        waiting.delete(id);
        signal?.removeEventListener('abort', cancel);
        if ('problem' in message) reject(new Fault(message.problem));
        else resolve(message.output as never);
      };
      const cancel = (): void => {
        channel.post({ id, cancel: true });
        settle({ id, problem: cancelled().problem });
      };
      waiting.set(id, settle);
      signal?.addEventListener('abort', cancel);
      channel.post({ id, method: method.name, input });
    });
}
