import type { Problem } from '#shared/problem';
import type { Reply } from '../engine';
import type { Turn } from './turn';

const MAX_TURNS = 64;
const UNCLEAR: Problem = {
  kind: 'unclear',
  message: 'An earlier command had not been answered, so it is not certain which answer is this one’s.',
  next: 'Read it in the terminal.',
};

/**
 * The commands that the device still owes a final result, oldest first. Usually there is one. More wait when the
 * person types ahead, or after a timeout, and then any of them may have been lost on the way.
 */
export class Backlog {
  #turns: Turn[] = [];
  #unproven: (() => void)[] = [];
  /** A result has gone to a command that may never have had one, and nothing since has shown whose turn it is. */
  #guessed = false;
  /** Since the backlog was last empty. */
  #echoes = false;

  get turns(): readonly Turn[] {
    return this.#turns;
  }

  /** The newest command whose answer somebody waits for. */
  get awaited(): Turn | undefined {
    return this.#turns.findLast((turn) => turn.deliver);
  }

  add(turn: Turn): void {
    this.#turns.push(turn);
    if (this.#turns.length > MAX_TURNS) this.#lose(1);
  }

  /** Whose line this is. One that answers a later command shows that the earlier ones will get no more. */
  route(line: string): Turn | undefined {
    if (this.#turns.length > 1) this.#lose(this.#turns.findIndex((turn) => turn.claims(line)));
    return this.#turns[0];
  }

  /** A final result has come for the oldest. It is believed only once every command has had one. */
  answer(error: Problem | null): void {
    const turn = this.#turns.shift();
    const deliver = turn?.deliver;
    // A device that echoes shows which command it is at.
    const outOfTurn = this.#turns.some(({ echoed }) => echoed) || (this.#echoes && !turn?.echoed);
    this.#guessed = outOfTurn || (!turn?.recognised && (this.#guessed || !deliver));
    this.#echoes = this.#turns.length > 0 && (this.#echoes || Boolean(turn?.echoed));
    if (turn && deliver) {
      const reply = this.#guessed ? { ...turn.reply(UNCLEAR), lines: [] } : turn.reply(error);
      if (turn.options.by === 'request') deliver(reply);
      else if (this.#unproven.length < MAX_TURNS) this.#unproven.push(() => deliver(reply));
    }
    if (this.#turns.length > 0) return;
    this.#guessed = false;
    for (const believed of this.#unproven.splice(0)) believed();
  }

  /** Nobody waits any longer, but the results are still owed. */
  abandon(problem: Problem): void {
    this.#unproven = [];
    for (const turn of this.#turns) this.#fail(turn, problem);
  }

  clear(): void {
    this.#lose(this.#turns.length);
    this.#echoes = false;
  }

  #lose(count: number): void {
    if (count <= 0) return;
    this.#unproven = [];
    this.#guessed = false;
    const lost: Problem = { kind: 'timeout', message: 'The device did not finish its answer.' };
    for (const turn of this.#turns.splice(0, count)) this.#fail(turn, lost);
  }

  #fail(turn: Turn, problem: Problem): void {
    const { deliver } = turn;
    turn.deliver = undefined;
    const reply: Reply = turn.reply(problem);
    // Beside another command, its lines may be that one's.
    deliver?.(this.#turns.length > 1 || this.#turns[0] !== turn ? { ...reply, lines: [] } : reply);
  }
}
