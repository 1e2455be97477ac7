// Templates are written for Python's `re`. This spells the same pattern for JavaScript.

export interface Pattern {
  /** Matches only at the start of a text, as `re.match` does. */
  regExp: RegExp;
  /** The number of each named group. */
  groups: Map<string, number>;
  /** Each repeat that holds named groups: the whole pattern with that repeat as the group `SPAN`, and one round. */
  repeats: { whole: Pattern; round: Pattern }[];
}

const SPAN = '__repeat';
/** Python's `\w` takes in other alphabets. */
const WORD = '\\w\\xaa\\xb5\\xba\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u1fff\\u3040-\\ud7ff';
const ESCAPES: Record<string, string> = { A: '^', Z: '$', a: '\\x07', w: `[${WORD}]`, W: `[^${WORD}]` };
const TOKEN =
  /\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?#[^)]*\)|\(\?[aiLmsux]+\)|\(\?P=\w+\)|\(\?P<\w+>|\(\?<?[:=!]|\{\d*,\d*\}[?+]?|[*+?][?+]?|./gs;
/** `(\s*-*)*`, which means `[\s-]*` and takes time that doubles with each character. */
const STARS_IN_STAR = /(?<!\\)\(((?:(?:\\[sSdD]|[\w =-])\*){2,})\)\*/g;

function spellClass(token: string): string {
  const [, negated = '', members = ''] = /^\[(\^?)(.*)\]$/s.exec(token) ?? [];
  // A bracket that comes first is a member.
  const spell = (member: string): string => (member === ']' ? '\\]' : member === '\\w' ? `${WORD}\\d` : member);
  return `[${negated}${members.replace(/\\.|^\]/gs, spell)}]`;
}

/** JavaScript leaves an optional group unset where it matched nothing, and repeats no lookbehind. */
function spellRepeat(group: string, quantifier: string): string {
  if (quantifier.length > 1 && quantifier.endsWith('+'))
    throw new SyntaxError(`The possessive ${quantifier} is not supported`);
  if (group && quantifier === '?') return `(?:${group}|)`;
  if (group && quantifier === '??') return `(?:|${group})`;
  return (group && `(?:${group})`) + quantifier.replace('{,', '{0,');
}

function compile(source: string, flags: string): RegExp {
  try {
    return new RegExp(source, flags);
  } catch (error) {
    // The engine's message quotes our spelling, which the author would not recognise.
    throw new SyntaxError((error as Error).message.split(': ').at(-1));
  }
}

function translate(source: string, withRepeats: boolean): Pattern {
  const tokens = source.match(TOKEN) ?? [];
  const groups = new Map<string, number>();
  const repeats: Pattern['repeats'] = [];
  /** One for each token. */
  const spelt: string[] = [];
  const opened: number[] = [];
  let count = 0;
  let flags = 'y';
  /** Where the group that has just closed began. */
  let closed: number | undefined;

  function spell(token: string, at: number, start: number | undefined): string {
    const name = /^\(\?P[<=](\w+)/.exec(token)?.[1];
    if (token === ')') closed = opened.pop();
    if (token.startsWith('\\')) return ESCAPES[token.charAt(1)] ?? token;
    if (token.length > 1 && token.startsWith('[')) return spellClass(token);
    if (token.startsWith('(?#')) return '';
    if (/^\(\?[a-zL]+\)$/.test(token)) {
      if (token.includes('x')) throw new SyntaxError('The flag (?x) is not supported');
      if (token.includes('i')) flags = 'iy';
      return '';
    }
    if (name && token.endsWith(')')) {
      if (!groups.has(name)) throw new SyntaxError(`No group is called ${name}`);
      return `(?:\\${groups.get(name)})`;
    }
    if (token.startsWith('(')) {
      if (name && groups.has(name)) throw new SyntaxError(`${name} stands twice in it`);
      if (name || token === '(') count++;
      if (name) groups.set(name, count);
      opened.push(at);
      return name ? '(' : token;
    }
    if (!/^(?:[*+?]|\{\d*,\d*\})/.test(token)) return token;
    if (start === undefined) return spellRepeat('', token);
    const part = (from: number, to?: number): string => tokens.slice(from, to).join('');
    if (withRepeats && !token.startsWith('?') && part(start + 1, at).includes('(?P<') && !/\\\d|\(\?P=/.test(source)) {
      const whole = translate(`${part(0, start)}(?P<${SPAN}>${part(start, at + 1)})${part(at + 1)}`, false);
      repeats.push({ whole, round: translate(part(start, at), false) });
    }
    const group = spelt.slice(start).join('');
    spelt.fill('', start);
    return spellRepeat(group, token);
  }

  for (const [at, token] of tokens.entries()) {
    const start = closed;
    closed = undefined;
    spelt.push(spell(token, at, start));
  }
  return { regExp: compile(spelt.join(''), flags), groups, repeats };
}

/** Throws a `SyntaxError` for a pattern that Python would refuse, or that has no counterpart. */
export function pythonPattern(source: string): Pattern {
  const asClass = (_all: string, stars: string): string => `([${stars.replaceAll('*', '').replaceAll('-', '\\-')}]*)`;
  return translate(source.replace(STARS_IN_STAR, asClass), true);
}

function matchAt({ regExp }: Pattern, text: string, at: number): RegExpExecArray | null {
  regExp.lastIndex = at;
  return regExp.exec(text);
}

/** By group number. */
export function matchAtStart(pattern: Pattern, text: string): (string | undefined)[] | null {
  const match: (string | undefined)[] | null = matchAt(pattern, text, 0);
  if (!match) return null;
  // JavaScript forgets a group at each round of a repeat. Python keeps the last text that it matched.
  for (const { whole, round } of pattern.repeats) {
    const span = matchAt(whole, text, 0)?.[whole.groups.get(SPAN) ?? 0] ?? '';
    const earlier = new Map<number, string>();
    for (let found = matchAt(round, span, 0); found?.[0]; found = matchAt(round, span, round.regExp.lastIndex)) {
      for (const [name, group] of round.groups) {
        if (found[group] !== undefined) earlier.set(pattern.groups.get(name) ?? 0, found[group]);
      }
    }
    for (const [group, captured] of earlier) match[group] ??= captured;
  }
  return match;
}
