// The only place where a device file's regular expressions run. One that runs away is stopped, and named.
import { Fault, fault, type Problem, problemOf } from '#shared/problem';
import { withinLimit } from '../../protocols/time-limit';

const LIMIT_MS = 100;
const LIMIT_MS_PER_CHARACTER = 1 / 200;
/** A laptop that is busy with other work can miss one limit. */
const TRIES = 3;
/** A few milliseconds at the worst. Watching the time costs more than most matches do. */
const UNWATCHED_STEPS = 2e6;

interface Compiled {
  regExp: RegExp;
  /** The most steps that it can take on a text of that length. */
  steps(length: number): number;
}

/** Takes `(?i)` and `(?P<name>` too, as other tools' files spell them. Throws a `SyntaxError`. */
export function compile(source: string): RegExp {
  return new RegExp(source.replace(/^\(\?i\)/, '').replaceAll('(?P<', '(?<'), source.startsWith('(?i)') ? 'di' : 'd');
}

export function groupsOf(source: string): string[] {
  // An empty choice in front matches at once, so the pattern itself never runs.
  return Object.keys(new RegExp(`|${compile(source).source}`).exec('')?.groups ?? {});
}

export const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

function stepsOf({ source }: RegExp): Compiled['steps'] {
  if (/\\[1-9k]/.test(source)) return () => Infinity;
  const shape = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, 'x').replaceAll('(?', '(');
  if (/\)[*+{]/.test(shape)) return () => Infinity;
  const count = (marks: RegExp): number => shape.match(marks)?.length ?? 0;
  const anchored = shape.startsWith('^') && !shape.replace(/\([^()]*\)/g, '').includes('|');
  const [power, forks] = [count(/[*+{]/g) + (anchored ? 0 : 1), count(/[?|]/g)];
  return (length) => 2 ** forks * (length + 1) ** power;
}

export class Patterns {
  readonly #compiled = new Map<string, Compiled>();
  readonly #stopped = new Map<string, Problem>();
  #watched = false;
  #running = '';

  /** `placeOf` says where a pattern stands: "rectifier.yaml, line 12". */
  constructor(private readonly placeOf: (source: string) => string) {}

  /** Throws `too-slow`: at once, for a pattern that has been stopped before. */
  find(source: string, text: string): RegExpExecArray | null {
    const stopped = this.#stopped.get(source);
    if (stopped) throw new Fault(stopped);
    const { regExp, steps } = this.#compiled.get(source) ?? this.#compile(source);
    this.#running = source;
    if (this.#watched || steps(text.length) < UNWATCHED_STEPS) return regExp.exec(text);
    return this.within(text.length, () => regExp.exec(text));
  }

  /** Puts one limit on many finds, in so many characters of text. `work` may be run again. */
  within<T>(characters: number, work: () => T): T {
    const overrun = fault('too-slow', '');
    this.#watched = true;
    try {
      for (let tries = 0; tries < TRIES; tries++) {
        try {
          return withinLimit(LIMIT_MS + characters * LIMIT_MS_PER_CHARACTER, work, () => overrun);
        } catch (error) {
          if (error !== overrun) throw error;
        }
      }
    } finally {
      this.#watched = false;
    }
    const message = `${this.placeOf(this.#running)}: the pattern was stopped, since it took too long.`;
    const stop = fault('too-slow', message, 'Rewrite it with no repeat inside a repeat.');
    this.#stopped.set(this.#running, stop.problem);
    throw stop;
  }

  #compile(source: string): Compiled {
    const regExp = compile(source);
    const compiled = { regExp, steps: stepsOf(regExp) };
    this.#compiled.set(source, compiled);
    return compiled;
  }
}

/** Undefined where `work` met a pattern that is too slow, which `stopped` is then told of. */
export function unlessStopped<T>(work: () => T, stopped: (problem: Problem) => void): T | undefined {
  try {
    return work();
  } catch (error) {
    const problem = problemOf(error);
    if (problem.kind !== 'too-slow') throw error;
    stopped(problem);
    return undefined;
  }
}
