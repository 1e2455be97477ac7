import { cme } from './answer';
import { type Args, splitList, unquote, within } from './syntax';

export interface SettingOptions {
  /** Outlives a restart and `ATZ`. */
  saved?: boolean;
  /** What follows the prefix in the answer to `=?`, where that is not the ranges. Empty for a bare OK. */
  test?: string;
  /** Sees the values about to be stored, without quotes, and may throw to refuse them. */
  check?(values: string[]): void;
  changed?(): void;
}

/** Values that a command stores. Those left out of a write stay as they were. */
export class Setting {
  /** As on the wire, quotes included. */
  values: string[];

  constructor(
    private readonly ranges: string,
    private readonly initial: string,
    readonly options: SettingOptions,
  ) {
    this.values = splitList(initial);
  }

  text(index = 0): string {
    return unquote(this.values[index] ?? '');
  }

  number(index = 0): number {
    return Number(this.text(index));
  }

  write({ raw }: Args): void {
    const ranges = splitList(this.ranges);
    if (raw.length > ranges.length) throw cme(50);
    const values = [...this.values];
    for (const [index, value] of raw.entries()) {
      if (value === '') continue;
      const range = ranges[index] ?? '';
      if (!within(range, value)) throw cme(50);
      const named = range.includes('"') && /[a-z]/i.test(value);
      values[index] = named
        ? `"${splitList(range.slice(1, -1))
            .map(unquote)
            .find((name) => within(name, value))}"`
        : value;
    }
    this.options.check?.(Array.from(values, (value = '') => unquote(value)));
    this.values = values;
    this.options.changed?.();
  }

  reset(): void {
    this.values = splitList(this.initial);
  }
}
