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
