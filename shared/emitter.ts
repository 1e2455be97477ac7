import { cancelled } from './problem';

/** Every registration returns the way to undo it. */
export type Undo = () => void;

export interface Source<T> {
  on(listener: (value: T) => void): Undo;
}

export class Emitter<T = void> implements Source<T> {
  #listeners: readonly ((value: T) => void)[] = [];

  get heard(): boolean {
    return this.#listeners.length > 0;
  }

  on(listener: (value: T) => void): Undo {
    this.#listeners = [...this.#listeners, listener];
    return () => {
      this.#listeners = this.#listeners.filter((other) => other !== listener);
    };
  }

  emit(value: T): void {
    for (const listener of this.#listeners) listener(value);
  }
}

/** Waits until `look` finds something. It looks now, and again whenever `source` fires. */
export function whenFound<T>(source: Source<unknown>, look: () => T | undefined, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void => {
      undo();
      signal?.removeEventListener('abort', check);
    };
    const check = (): void => {
      try {
        if (signal?.aborted) throw cancelled();
        const found = look();
        if (found === undefined) return;
        resolve(found);
      } catch (error) {
        reject(error);
      }
      stop();
    };
    const undo = source.on(check);
    signal?.addEventListener('abort', check);
    check();
  });
}
