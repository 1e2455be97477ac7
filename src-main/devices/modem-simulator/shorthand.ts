import { type Args, type AtPort, cme, type Handlers, type Reaction } from './at';
import { splitList } from './at/syntax';

export const UINT32 = '(0-4294967295)';

/** Refuses values outside `ranges`, and a line with fewer than `needed` of them. */
export function check(args: Args, ranges: string, needed = 1): void {
  const each = splitList(ranges);
  if (args.raw.length > each.length) throw cme(50);
  for (const [at, range] of each.entries()) args.text(at, range, at < needed ? undefined : '');
}

/** A command that checks its values against its own answer to `=?`, and stores nothing. */
export function taking(ranges: string, needed = 1, then: (args: Args) => Reaction = () => {}): Handlers {
  const set = (args: Args): Reaction => {
    check(args, ranges, needed);
    return then(args);
  };
  return { set, test: ranges.replace(/^,+$/, '') };
}

/** Declares a switch for unsolicited results, and returns a way to send one while it is on. */
export function reporter(port: AtPort, name: string, ranges = '(0,1)'): (line: string) => void {
  const setting = port.setting(name, ranges, '0');
  return (line) => {
    if (setting.number() > 0) port.report(line);
  };
}

/** A command that keeps one value for each of a few keys, and lists them all when read. */
export function perKey(port: AtPort, name: string, keys: number[]): Map<number, number> {
  const values = new Map(keys.map((key) => [key, 0]));
  port.define({
    [name]: {
      ...taking(`(${keys.join()}),(0,1)`, 2, (args) => void values.set(args.number(0), args.number(1))),
      read: () => [...values].map((pair) => `${name}: ${pair.join()}`),
    },
  });
  return values;
}

export const typeOfNumber = (number: string): number => (number.startsWith('+') ? 145 : 129);
