import type { Problem } from '#shared/problem';
import type { Reply, Request } from '../../../protocols/engine';
import type { Prompt } from '../../../protocols/prompt/grammar';
import { Position, type Route } from '../../../protocols/prompt/position';
import { lmt } from './grammar';

/** No document shows the sysadmin prompt, so after that command anything shaped like a prompt is one. */
const PROMPT_SHAPE = /^[\w @:~/[\].-]{0,40}[>#$] ?$/;

/** Which controller is listening: the one on the cable, a node by `SET DNA`, or a node by `ACCESS NODE` (11.6.7). */
export class Whereabouts extends Position {
  #sysadminPrompt: string | undefined;
  #ownId: string | undefined;
  #isMaster = false;

  constructor() {
    super(lmt);
  }

  override promptAt(text: string, command?: string): Prompt | undefined {
    if (/^SYSADMIN\s*$/i.test(command ?? '') && PROMPT_SHAPE.test(text)) this.#sysadminPrompt = text.trimEnd();
    const [known, learned] = [super.promptAt(text), this.#sysadminPrompt];
    if (known || !learned || !text.startsWith(learned)) return known;
    return { kind: 'shell', text: text.startsWith(`${learned} `) ? `${learned} ` : learned };
  }

  override route({ line, node, asTyped }: Request): Route {
    if (node !== undefined) return { line: `@${node} ${line}` };
    if (asTyped || this.redirectedTo === undefined || lmt.splitAddress(line).node !== undefined) return { line };
    // Node 0 is the master, which the controller on the cable need not be.
    const own = this.#isMaster ? '0' : this.#ownId;
    if (own === undefined) return { refusal: redirected(this.redirectedTo) };
    return { line: `@${own} ${line}`, mend: { node: this.nested } };
  }

  /** Three dashes leave ACCESS MODEM and ACCESS NODE (7.25, 11.6.7). */
  override escapedBy(keys: string): boolean {
    return keys.endsWith('---');
  }

  override follow(line: string, command: string | undefined): boolean {
    if (/^Entering Direct Access mode/i.test(line))
      this.nested = /^ACCESS\s+NODE\s+(\S+)/i.exec(command ?? '')?.[1] ?? '?';
    // A master that logs its user out drops the nested login without a word, and shows its own banner.
    const ownBanner = this.nested !== undefined && line === `Repeater ID: ${this.#ownId}`;
    if (!ownBanner && !/^Over and out/i.test(line)) return false;
    this.nested = undefined;
    return true;
  }

  override learn({ command, node, lines: [line], error }: Reply): void {
    if (error || !line) return;
    const attribute = /^GET\s+(RID|MDL)\s*$/i.exec(command)?.[1]?.toUpperCase();
    // An escape from a nested login prints nothing that the manual shows, but our own ID proves it.
    if (attribute === 'RID' && node === this.nested && line.trim() === this.#ownId) this.nested = undefined;
    if (node !== undefined) return;
    if (attribute === 'RID') this.#ownId = line.trim();
    if (attribute === 'MDL') this.#isMaster = /-M$|^HUB$/.test(line.trim());
  }
}

function redirected(node: string): Problem {
  return {
    kind: 'redirected',
    message: `SET DNA sends every command to node ${node}, and this controller's own address is not known yet.`,
    next: 'Type SET DNA in the terminal.',
  };
}
