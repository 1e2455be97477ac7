/** The far end of a data call. */
export interface DataPeer {
  receive(data: string): void;
  /** The person typed `+++`. The call is still up. */
  escaped?(): void;
}

/** The line, while it carries another protocol than AT. */
export interface ProtocolLine {
  write(data: string): void;
  /** Back to commands, with this result or none. */
  end(result: string | null): void;
}

/** Takes what arrives. Once it has ended, it answers with what was left over. */
export type ProtocolInput = (data: string) => string | undefined;

/** What a command does when lines and OK are not the whole of it. */
export type Step =
  | { kind: 'later'; ms: number; abortable: boolean; next(): Reaction }
  | { kind: 'prompt'; next(text: string): Reaction }
  | { kind: 'counted'; bytes: number; prompt: string; next(data: string): Reaction }
  | { kind: 'connect'; peer: DataPeer }
  | { kind: 'protocol'; result: string; start(line: ProtocolLine): ProtocolInput }
  | { kind: 'final'; result: string | null };

/** Nothing, one line or several: OK follows by itself. Text is one byte to a character. */
// biome-ignore lint/suspicious/noConfusingVoidType: most handlers return nothing, and should not have to say so
export type Reaction = void | string | string[] | Step;

/** Stays busy for a while. */
export function later(ms: number, next: () => Reaction = () => {}): Step {
  return { kind: 'later', ms, abortable: false, next };
}

/** Stays busy for a while, unless a key is pressed (V.250 5.6.1). */
export function abortable(ms: number, next: () => Reaction): Step {
  return { kind: 'later', ms, abortable: true, next };
}

/** Shows `> ` and takes text up to Ctrl-Z. Escape cancels. */
export function prompt(next: (text: string) => Reaction): Step {
  return { kind: 'prompt', next };
}

/** Takes exactly this many bytes, whatever they are. */
export function counted(bytes: number, next: (data: string) => Reaction, shown = '> '): Step {
  return { kind: 'counted', bytes, prompt: shown, next };
}

/** Says CONNECT and enters data mode. */
export function connect(peer: DataPeer): Step {
  return { kind: 'connect', peer };
}

/** Says `result`, and leaves the line to another protocol. `+++` is no escape from it. */
export function protocol(result: string, start: (line: ProtocolLine) => ProtocolInput): Step {
  return { kind: 'protocol', result, start };
}

/** Ends with another result than OK, or with none. */
export function final(result: string | null): Step {
  return { kind: 'final', result };
}

/** Thrown by a handler to refuse its command. */
export class Refusal extends Error {
  constructor(readonly reason?: { family: 'CME' | 'CMS'; code: number; words: string }) {
    super(reason?.words ?? 'ERROR');
  }
}

/** 27.007 9.2. */
const CME_WORDS: Record<number, string> = {
  3: 'operation not allowed',
  4: 'operation not supported',
  10: 'SIM not inserted',
  11: 'SIM PIN required',
  12: 'SIM PUK required',
  13: 'SIM failure',
  14: 'SIM busy',
  16: 'incorrect password',
  20: 'memory full',
  21: 'invalid index',
  22: 'not found',
  24: 'text string too long',
  30: 'no network service',
  32: 'network not allowed - emergency calls only',
  50: 'Incorrect parameters',
  133: 'requested service option not subscribed',
};

/** 27.005 3.2.5. */
const CMS_WORDS: Record<number, string> = {
  302: 'operation not allowed',
  303: 'operation not supported',
  304: 'invalid PDU mode parameter',
  305: 'invalid text mode parameter',
  310: 'SIM not inserted',
  311: 'SIM PIN required',
  313: 'SIM failure',
  314: 'SIM busy',
  316: 'SIM PUK required',
  321: 'invalid memory index',
  322: 'memory full',
  330: 'SMSC address unknown',
  331: 'no network service',
  340: 'no +CNMA acknowledgement expected',
};

export function cme(code: number, words: string = CME_WORDS[code] ?? 'unknown'): Refusal {
  return new Refusal({ family: 'CME', code, words });
}

export function cms(code: number): Refusal {
  return new Refusal({ family: 'CMS', code, words: CMS_WORDS[code] ?? 'unknown error' });
}
