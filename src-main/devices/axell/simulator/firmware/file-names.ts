// The files are opaque, so the simulator goes by their names, which "normally reveal upgrade information" (15.7).
import type { Versions } from '../board';

export interface Step {
  part: keyof Versions;
  from: string;
  to: string;
}

const VERSION = String.raw`\d+(?:\.\d+){2}|\d{3}`;
const STEP = new RegExp(`([a-z]+(?:\\d{3}(?=-\\d+\\.))?)-?(${VERSION})(?:_?to_?|-)(?:\\1-?)?(${VERSION})`, 'gi');

const dotted = (version: string): string => (version.includes('.') ? version : [...version].join('.'));
const partOf = (word: string): keyof Versions =>
  /^s(ys(tem)?)?$/i.test(word) ? 'system' : /^c(mn|ommon)?$/i.test(word) ? 'common' : 'target';

/** `OMU 2.1.0` gives `2.1.0`. */
export const numberOf = (version: string): string => /[\d.]*$/.exec(version)?.[0] ?? '';

/** `Cmn256-257.arf2`, `OMU-2.1.0_to_OMU-2.2.0.arf2`. Any other name raises the target's last digit. */
export function stepsIn(name: string, running: Versions): Step[] {
  const steps = [...name.matchAll(STEP)].map(([, word = '', from = '', to = '']) => ({
    part: partOf(word),
    from: dotted(from),
    to: dotted(to),
  }));
  const from = numberOf(running.target);
  return steps.length > 0 ? steps : [{ part: 'target', from, to: from.replace(/\d+$/, (last) => `${+last + 1}`) }];
}

export const isFirmware = (name: string): boolean => !/\.apf$/i.test(name);

/** How a PKG notification names a file's type (18.6). */
export const typeOf = (name: string): string => name.split('.').at(-1)?.toUpperCase() ?? '';
