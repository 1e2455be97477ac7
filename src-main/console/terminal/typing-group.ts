// One keyboard for several connections. It is judged here, where a password prompt is seen before the next key is.
import type { Together } from '#shared/api/together';
import { textOf } from '#shared/bytes';
import { asksForSecret } from '#shared/catalog/secret-words';
import type { Undo } from '#shared/emitter';
import { encode } from '#shared/encodings';
import { asSeen } from '#shared/escapes';
import { fault } from '#shared/problem';
import { echoOf, mapKeys, terminalSettingsOf } from '#shared/terminal';
import type { Connection } from '../connection/connection';
import { Board } from '../connection/feeds';

const TAIL_BYTES = 512;
const ASKS = 'asks for a password';

export class TypingGroup {
  readonly board = new Board<Together>(['members', 'paused'], (key) =>
    key === 'members' ? this.#members.map(({ id }) => id) : this.#paused,
  );
  #members: Connection[] = [];
  /** It outlasts its cause: a password is often typed again, or ahead of its prompt. */
  #paused: string | null = null;
  #undos: Undo[] = [];

  set(connections: readonly Connection[]): void {
    const members = connections.length > 1 ? connections : [];
    const obstacle = obstacleIn(members);
    if (obstacle) throw fault('line-busy', `Not yet: ${obstacle}.`, 'Deal with that in its own terminal first.');
    this.#paused = null;
    this.#follow(members);
  }

  resume(): void {
    this.set(this.#members);
  }

  type(from: Connection, keys: string): void {
    this.#pause(obstacleIn(this.#members));
    const reached = this.#paused === null && this.#members.includes(from) ? this.#members : [from];
    // All are encoded first, so that a character that one of them lacks reaches none.
    const deliveries = reached.map((connection) => {
      const settings = terminalSettingsOf(connection.profile);
      return { connection, settings, bytes: encode(mapKeys(keys, settings), settings.encoding) };
    });
    for (const { connection, settings, bytes } of deliveries) {
      const echo = settings.localEcho && echoOf(keys, connection.status.stance);
      if (echo) connection.scrollback.add(encode(echo, settings.encoding));
      connection.type(bytes);
    }
  }

  #follow(members: readonly Connection[]): void {
    for (const undo of this.#undos) undo();
    this.#members = members.length > 1 ? [...members] : [];
    this.#undos = this.#members.flatMap((member) => {
      let fresh = '';
      return [
        member.closed.on(() => this.#follow(this.#members.filter((other) => other !== member))),
        member.statusChanged.on(() => this.#paused ?? this.#pause(obstacleIn([member]))),
        // A log line may follow a prompt at once, and the device is still waiting for the password.
        member.unit.session.screen.on(({ bytes }) => {
          fresh = (fresh + textOf(bytes.subarray(-TAIL_BYTES))).slice(-TAIL_BYTES);
          const asked = linesOf(fresh).some((line) => /:\s*$/.test(line) && asksForSecret(line));
          if (asked) this.#pause(`${member.status.title} ${ASKS}`);
        }),
      ];
    });
    this.board.touch('members', 'paused');
  }

  #pause(reason: string | undefined): void {
    if (this.#paused !== null || reason === undefined) return;
    this.#paused = reason;
    this.board.touch('paused');
  }
}

const linesOf = (text: string): string[] => text.split(/[\r\n]/).map(asSeen);

function obstacleIn(members: readonly Connection[]): string | undefined {
  for (const { status, scrollback, busy } of members) {
    const { title, link, stance, notice } = status;
    if (link.kind !== 'open') return `${title} is not connected`;
    if (notice?.kind === 'other-device') return `${title} is now another device`;
    const openLine = linesOf(textOf(scrollback.last(TAIL_BYTES))).at(-1) ?? '';
    if ((stance.kind === 'question' && stance.secret) || asksForSecret(openLine)) return `${title} ${ASKS}`;
    if (stance.kind === 'login') return `${title} asks for a login`;
    if (busy) return `${title} is busy with a job`;
  }
  return undefined;
}
