import { type Reaction, Refusal } from './answer';
import { Setting, type SettingOptions } from './setting';
import { Args, type Call, type Verb } from './syntax';

/** A function, or the fixed text that follows `+NAME: ` (empty for a bare OK). */
export type Handler = string | ((args: Args) => Reaction);
export type Handlers = Partial<Record<Verb, Handler>>;

/** What a simulated device understands, by name without `AT`. */
export class Commands {
  readonly #handlers = new Map<string, Handlers>();
  readonly #settings = new Map<string, Setting>();
  readonly #guards = new Map<string, () => void>();
  readonly #unlisted = new Set<string>();

  get names(): string[] {
    return [...this.#handlers.keys()].filter((name) => !this.#unlisted.has(name));
  }

  /** Lays these verbs over what each command had, which is how a vendor departs from the standard. */
  define(commands: Record<string, Handlers>): void {
    for (const [name, handlers] of Object.entries(commands)) {
      this.#handlers.set(name, { ...this.#handlers.get(name), ...handlers });
    }
  }

  /** Puts `handler` before what one verb of a command did, which it may still call. */
  extend(name: string, verb: Verb, handler: (args: Args, otherwise: () => Reaction) => Reaction): void {
    const before = this.#handlers.get(name)?.[verb];
    if (typeof before !== 'function') throw new Error(`The simulator has nothing to extend in ${name}`);
    this.define({ [name]: { [verb]: (args: Args) => handler(args, () => before(args)) } });
  }

  /** A command that stores values: `setting('+CNMI', '(0-2),(0,1)', '0,0')`. The ranges are its answer to `=?`. */
  setting(name: string, ranges: string, initial: string, options: SettingOptions = {}): Setting {
    const setting = new Setting(ranges, initial, options);
    this.#settings.set(name, setting);
    const set = (args: Args): void => setting.write(args);
    if (/^S\d/.test(name)) {
      this.define({ [name]: { set, read: () => setting.text().padStart(3, '0') } });
    } else if (/^&?[A-Z]$/.test(name)) {
      // A basic command with no number means 0 (V.250 5.3.1).
      this.define({ [name]: { run: (args) => set(new Args([args.text(0, ranges, '0')])) } });
    } else {
      this.define({ [name]: { set, read: () => `${name}: ${setting.values.join()}`, test: options.test ?? ranges } });
    }
    return setting;
  }

  /** The setting of that name as it is now declared, so that a vendor may declare it anew. */
  stored(name: string): Setting {
    const setting = this.#settings.get(name);
    if (!setting) throw new Error(`The simulator has no setting ${name}`);
    return setting;
  }

  /** Refuses all but `range` for one value of a command that is already defined. */
  restrict(name: string, index: number, range: string): void {
    const set = this.#handlers.get(name)?.set;
    if (typeof set !== 'function') throw new Error(`The simulator has no values to restrict in ${name}`);
    const restricted = (args: Args): Reaction => {
      args.text(index, range, '');
      return set(args);
    };
    this.define({ [name]: { set: restricted } });
  }

  /** A command that works, though the device's lists of commands leave it out. */
  defineUnlisted(name: string, handlers: Handlers): void {
    this.define({ [name]: handlers });
    this.#unlisted.add(name);
  }

  /** Makes commands unknown. Their settings keep their initial values. */
  forget(...names: string[]): void {
    for (const name of names) this.#handlers.delete(name);
  }

  /** Runs `check`, which may throw, before the listed commands do anything but answer `=?`. */
  guard(names: string[], check: () => void): void {
    for (const name of names) this.#guards.set(name, check);
  }

  reset(which: 'volatile' | 'all'): void {
    for (const setting of this.#settings.values()) if (which === 'all' || !setting.options.saved) setting.reset();
  }

  answer({ name, verb, args }: Call): Reaction {
    const handler = this.#handlers.get(name)?.[verb];
    if (handler === undefined) throw new Refusal();
    if (verb !== 'test') this.#guards.get(name)?.();
    if (typeof handler !== 'string') return handler(args);
    return handler === '' ? undefined : `${name}: ${handler}`;
  }
}
