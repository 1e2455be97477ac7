import type { Problem } from '#shared/problem';
import type { Reply, Request } from '../engine';
import type { Grammar, Prompt } from './grammar';
import type { Mode } from './platform';

/** A request as it goes on the wire, and what its reply is changed by; or why it cannot go. */
export type Route = { line: string; mend?: Partial<Reply> } | { refusal: Problem };

/** Who is listening, and at which prompt. A family whose shell leads on to other units overrides the methods. */
export class Position {
  /** The prompt that the device waits at, or the last one if `standing` is false. */
  prompt: Prompt | undefined;
  standing = false;
  /** The node that the person has logged in to from this shell. */
  nested: string | undefined;

  constructor(readonly grammar: Grammar) {}

  /** Where an unaddressed command goes. Undefined for the device on the cable. */
  get node(): string | undefined {
    return this.redirectedTo ?? this.nested;
  }

  get redirectedTo(): string | undefined {
    return this.prompt?.kind === 'shell' ? this.prompt.node : undefined;
  }

  get mode(): Mode | undefined {
    return this.prompt?.kind === 'shell' ? this.prompt.mode : undefined;
  }

  get atShell(): boolean {
    return this.standing && this.prompt?.kind === 'shell';
  }

  get atLogin(): boolean {
    return this.standing && this.prompt?.kind === 'login';
  }

  /** Why panels may not speak at this prompt. Completes "Paused: ...". */
  get pauses(): string | undefined {
    return this.nested ? `the terminal is logged in to node ${this.nested}` : this.mode?.pauses;
  }

  /** The prompt that `text` starts with. `command` is given while `text` is the unended line of its reply. */
  promptAt(text: string, _command?: string): Prompt | undefined {
    return this.grammar.promptAt(text);
  }

  route({ line }: Request): Route {
    return { line };
  }

  /** Follows the lines that open and close a nested login. Says whether one has just closed. */
  follow(_line: string, _command: string | undefined): boolean {
    return false;
  }

  learn(_reply: Reply): void {}

  /** Whether these keys, with no Enter after them, can have brought a prompt. */
  escapedBy(_keys: string): boolean {
    return false;
  }

  /** The next command on the way to a mode. Undefined where there is no way. */
  stepToward(name: string): string | undefined {
    const { modes } = this.grammar.platform;
    let mode = modes.find((each) => each.name === name);
    if (!mode) return undefined;
    for (let depth = 0; mode?.enter && depth < modes.length; depth++) {
      const { from, command }: NonNullable<Mode['enter']> = mode.enter;
      if (from === this.mode?.name) return command;
      mode = modes.find((each) => each.name === from);
    }
    return this.mode?.leave;
  }
}
