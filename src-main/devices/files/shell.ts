// A file's shell, as the prompt engine takes it.
import type { LineState } from '#shared/exchange';
import type { Problem } from '#shared/problem';
import type { Engine, EngineHost, Reply, Request } from '../../protocols/engine';
import { PromptEngine } from '../../protocols/prompt/engine';
import { Grammar } from '../../protocols/prompt/grammar';
import type { Pattern, Probe } from '../../protocols/prompt/platform';
import { Position } from '../../protocols/prompt/position';
import type { Description } from './description';
import { literally, type Patterns, unlessStopped } from './patterns';
import type { ModeSpec, ShellSpec } from './schema';

/** For the start of a line. The space that ends a prompt may come in a later chunk. */
export function promptPattern({ prompt, pattern }: Pick<ModeSpec, 'prompt' | 'pattern'>): Pattern {
  const [, flags = '', source] = /^(\(\?i\))?(.*)$/s.exec(pattern ?? literally(prompt.trim())) ?? [];
  return `${flags}^(?:${source})${prompt.endsWith(' ') ? ' ?' : ''}`;
}

export function probesOf({ file: { shell, recognise }, commands }: Description): Probe[] {
  if (shell?.probes) return shell.probes.map(({ ask, answer }) => ({ line: ask, answer }));
  const { ask, answer } = recognise ?? {};
  const polled = commands.flatMap(({ query, spec: { reply = [], poll, mode, long, optional } }) => {
    const [first] = [reply].flat();
    return query && first && poll && !mode && !long && !optional ? { line: query.line, answer: first } : [];
  });
  return [...(ask && answer ? [{ line: ask, answer }] : []), ...polled.filter(({ line }) => line !== ask)];
}

export class FileGrammar extends Grammar {
  /** A pattern ran away, so nothing that the device says can be judged any more. */
  stopped: Problem | undefined;
  readonly #patterns: Patterns;

  constructor(description: Description, shell: ShellSpec) {
    const { modes, login, questions = [], password, pager, errors, unasked, emptyLineRepeats, passwordOnly } = shell;
    const [probe = { line: '', answer: '' }, ...more] = probesOf(description);
    super({
      modes: modes.map((mode) => ({ ...mode, prompt: promptPattern(mode) })),
      login: login && promptPattern(login),
      questions: questions.map((asks) => ({ asks })),
      probes: [probe, ...more],
      ...{ password, pager, errors, unasked, emptyLineRepeats, passwordOnly },
      promptSettleMs: shell.promptSettleS && shell.promptSettleS * 1000,
    });
    this.#patterns = description.patterns;
  }

  override find(pattern: Pattern | undefined, text: string): RegExpExecArray | null {
    const stop = (problem: Problem): void => void Object.assign(this, { stopped: problem });
    return pattern === undefined ? null : (unlessStopped(() => this.#patterns.find(pattern, text), stop) ?? null);
  }

  override errorIn(command: string, lines: readonly string[]): Problem | null {
    return super.errorIn(command, lines) ?? this.stopped ?? null;
  }
}

export class FileEngine extends PromptEngine {
  constructor(
    host: EngineHost,
    private readonly grammar: FileGrammar,
    private readonly leadingSpace = false,
  ) {
    super(host, new Position(grammar));
  }

  override request(request: Request): Promise<Reply> {
    const { line, visible, converse } = request;
    return super.request({
      ...request,
      line: this.leadingSpace && !visible ? ` ${line}` : line,
      // All that we ever answer is a password, which any other question would echo, or take for a yes.
      converse: converse && ((question) => (this.grammar.asksForPassword(question) ? converse(question) : undefined)),
    });
  }

  override get lineState(): LineState {
    const { stopped: problem } = this.grammar;
    const state = super.lineState;
    return problem && (state.kind === 'idle' || state.kind === 'unknown') ? { kind: 'unknown', problem } : state;
  }
}

/** `engine`, which now sends each of the file's commands in its mode. */
export function withModes(engine: Engine, description: () => Description | undefined): Engine {
  const send = engine.request.bind(engine);
  engine.request = (request) => send({ mode: description()?.match(request.line)?.command.spec.mode, ...request });
  return engine;
}
