// Reads a TextFSM template: its values, a blank line, then its states and their rules.
import { Fault } from '#shared/problem';
import { type Pattern, pythonPattern } from './python-pattern';

const OPTIONS = ['Filldown', 'Fillup', 'Key', 'List', 'Required'] as const;
const RECORD_ACTIONS = ['Clearall', 'Clear', 'Record', 'NoRecord'] as const;
const ACTION = new RegExp(
  `^(?:\\s+(?:(Continue|Next|Error)(?:\\.(${RECORD_ACTIONS.join('|')}))?|(${RECORD_ACTIONS.join('|')})))?(?:\\s+(\\w+|".*"))?$`,
);
const RESERVED = new Set<string>(['Continue', 'Next', 'Error', ...RECORD_ACTIONS]);
/** They end the parse, and have no rules. */
const FINAL_STATES = ['End', 'EOF'];

export interface Value {
  name: string;
  options: Set<(typeof OPTIONS)[number]>;
  source: string;
  /** For a list whose pattern has named groups of its own: each item is then a record. */
  inner?: Pattern;
}

export interface Rule {
  /** Counted from 1. */
  line: number;
  pattern: Pattern;
  /** Each value that it sets: its place among the values, and its group. */
  captures: { value: number; group: number }[];
  /** `Continue` tries the following rules on the same line. */
  step: 'Next' | 'Continue' | 'Error';
  record: (typeof RECORD_ACTIONS)[number];
  /** The next state, or the message of an `Error`. */
  target: string | undefined;
}

export interface Template {
  /** What messages call it. */
  name: string;
  values: Value[];
  states: Map<string, Rule[]>;
}

/** A mistake in a template. `line` counts from 1. */
export class TemplateFault extends Fault {
  constructor(
    name: string,
    readonly line: number,
    readonly reason: string,
  ) {
    super({ kind: 'bad-input', message: `${name}, line ${line}: ${reason}`, next: 'Correct the template.' });
  }
}

function readValue(text: string, known: readonly Value[]): Value {
  const [, listed, name = '', source = ''] = /^Value (?:([^\s(]+) )?([^\s(]+) (\(.*\))$/.exec(text) ?? [];
  if (!/^\w{1,48}$/.test(name)) throw new SyntaxError('Write a value as: Value [OPTIONS] NAME (PATTERN)');
  if (known.some((value) => value.name === name)) throw new SyntaxError(`The value ${name} is declared twice`);
  const options = (listed?.split(',') ?? []).map((given) => {
    const option = OPTIONS.find((each) => each === given);
    if (!option) throw new SyntaxError(`${given} is no option. Use ${OPTIONS.join(', ')}`);
    return option;
  });
  const inner = pythonPattern(source);
  return {
    name,
    source,
    options: new Set(options),
    ...(options.includes('List') && inner.groups.size > 0 && { inner }),
  };
}

function readRule(text: string, line: number, values: readonly Value[]): Rule {
  if (!/^\s+\^/.test(text)) throw new SyntaxError('A rule starts with white space, then ^');
  const [, match = text.trim(), action = ''] = /^(.*)\s->(.*)$/.exec(text.trim()) ?? [];
  const parts = ACTION.exec(action);
  if (!parts) throw new SyntaxError(`"${action.trim()}" is no action`);
  const [, step, recordAfterStep, recordAlone, target] = parts;
  if (step === 'Continue' && target) throw new SyntaxError('Continue cannot change the state');
  const source = match.replace(/\$(?:\$|\{(\w+)\}|(\w+))/g, (_all, braced?: string, bare?: string) => {
    const name = braced ?? bare;
    const value = values.find((each) => each.name === name);
    if (name && !value) throw new SyntaxError(`No value is called ${name}`);
    return value ? `(?P<${name}>${value.source.slice(1)}` : '$';
  });
  const pattern = pythonPattern(source);
  const captures = values.flatMap(({ name }, value) => {
    const group = pattern.groups.get(name);
    return group === undefined ? [] : { value, group };
  });
  const record = RECORD_ACTIONS.find((each) => each === (recordAfterStep ?? recordAlone)) ?? 'NoRecord';
  return { line, pattern, captures, step: step === 'Continue' || step === 'Error' ? step : 'Next', record, target };
}

/** Throws a `TemplateFault` for its first mistake. */
export function readTemplate(text: string, name: string): Template {
  const values: Value[] = [];
  const states = new Map<string, Rule[]>();
  let inHeader = true;
  let state: { name: string; rules: Rule[] } | undefined;

  function take(content: string, line: number): void {
    if (/^\s*#/.test(content)) return;
    if (content === '') {
      // Blank lines before the first value do no harm, and an indented block of a device file often has one.
      inHeader &&= values.length === 0;
      state = undefined;
    } else if (inHeader && content.startsWith('Value ')) values.push(readValue(content, values));
    else if (inHeader && values.length > 0) throw new SyntaxError('A blank line must follow the last value');
    else if (state) {
      if (FINAL_STATES.includes(state.name)) throw new SyntaxError(`The state ${state.name} cannot have rules`);
      state.rules.push(readRule(content, line, values));
    } else {
      if (!/^\w{1,48}$/.test(content) || RESERVED.has(content))
        throw new SyntaxError(`"${content.slice(0, 60)}" is no name for a state`);
      if (states.has(content)) throw new SyntaxError(`The state ${content} stands twice`);
      inHeader = false;
      state = { name: content, rules: [] };
      states.set(content, state.rules);
    }
  }

  const lines = text.split(/\r?\n/);
  for (const [at, content] of lines.entries()) {
    try {
      take(content.trimEnd(), at + 1);
    } catch (error) {
      throw error instanceof SyntaxError ? new TemplateFault(name, at + 1, `${error.message}.`) : error;
    }
  }
  if (!states.has('Start')) throw new TemplateFault(name, lines.length, 'It has no state called Start.');
  for (const { line, step, target } of [...states.values()].flat()) {
    if (target && step !== 'Error' && !states.has(target) && !FINAL_STATES.includes(target))
      throw new TemplateFault(name, line, `No state is called ${target}.`);
  }
  return { name, values, states };
}
