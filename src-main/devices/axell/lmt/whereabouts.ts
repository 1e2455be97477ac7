import type { Reply } from '../../../protocols/engine';
import { looksLikePrompt, type Prompt } from './grammar';

/** Which controller is listening: the one on the cable, a node by `SET DNA`, or a node by a nested login. */
export class Whereabouts {
  /** The prompt that the device waits at, or the last one if `standing` is false. */
  prompt: Prompt | undefined;
  standing = false;
  /** The node of an `ACCESS NODE` session (11.6.7). */
  nested: string | undefined;
  /** The sysadmin prompt of this firmware. */
  learnedPrompt: string | undefined;
  #ownId: string | undefined;
  #isMaster = false;

  /** Where an unaddressed command goes. Undefined for the controller on the cable. */
  get node(): string | undefined {
    return this.redirectedTo ?? this.nested;
  }

  get redirectedTo(): string | undefined {
    return this.prompt?.kind === 'shell' ? this.prompt.node : undefined;
  }

  /** How to reach the controller on the cable past a `SET DNA`. Node 0 is the master, which it need not be. */
  get ownAddress(): string | undefined {
    return this.#isMaster ? '0' : this.#ownId;
  }

  get atShell(): boolean {
    return this.standing && this.prompt?.kind === 'shell';
  }

  get atLogin(): boolean {
    return this.standing && this.prompt?.kind === 'login';
  }

  /** Follows the lines that open and close a nested login. Says whether one has just closed. */
  follow(line: string, command: string | undefined): boolean {
    if (/^Entering Direct Access mode/i.test(line))
      this.nested = /^ACCESS\s+NODE\s+(\S+)/i.exec(command ?? '')?.[1] ?? '?';
    // A master that logs its user out drops the nested login without a word, and shows its own banner.
    const ownBanner = this.nested !== undefined && line === `Repeater ID: ${this.#ownId}`;
    if (!ownBanner && !/^Over and out/i.test(line)) return false;
    this.nested = undefined;
    return true;
  }

  learn({ command, node, lines: [line], error }: Reply): void {
    if (error || !line) return;
    const attribute = /^GET\s+(RID|MDL)\s*$/i.exec(command)?.[1]?.toUpperCase();
    // An escape from a nested login prints nothing that the manual shows, but our own ID proves it.
    if (attribute === 'RID' && node === this.nested && line.trim() === this.#ownId) this.nested = undefined;
    if (node !== undefined) return;
    if (attribute === 'RID') this.#ownId = line.trim();
    if (attribute === 'MDL') this.#isMaster = /-M$|^HUB$/.test(line.trim());
  }

  learnPrompt(tail: string, command: string | undefined): void {
    if (/^SYSADMIN\s*$/i.test(command ?? '') && looksLikePrompt(tail)) this.learnedPrompt = tail.trimEnd();
  }
}
