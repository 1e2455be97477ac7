import { bytesOf, textOf } from '#shared/bytes';
import type { Clock } from '#shared/clock';
import type { Link } from '../links/link';

export interface DeviceTable {
  /** By command: its reply, which is followed by OK unless it holds ERROR. Any other command gets ERROR. */
  rows: Record<string, string>;
  /** The only line end that it acts on. */
  end?: string;
  /** `command` prompts for so many bytes, and its row then ends it with no OK. */
  counted?: { command: string; bytes: number };
}

const SWITCH = /^AT(\+(?:CMEE|CMGF|CREG|CGREG|CEREG))=(\d)$/;

/** An AT device that is nothing but a table, a clock, and the report switches that it is given. */
export class TableDevice {
  /** All that has reached it. */
  heard = '';
  readonly #rows: Map<string, string>;

  constructor(
    private readonly clock: Clock,
    private readonly table: DeviceTable,
  ) {
    this.#rows = new Map(Object.entries(table.rows));
  }

  attach(link: Link): void {
    const { end = '\r', counted } = this.table;
    const say = (text: string): void => void link.write(bytesOf(text));
    let pending = '';
    let prompted = false;
    link.received.on((bytes) => {
      this.heard += textOf(bytes);
      for (const character of textOf(bytes)) {
        pending += character;
        if (prompted ? pending.length !== counted?.bytes : !pending.endsWith(end)) continue;
        // As V.250, 5.2.1 has it, whatever comes before `AT` is passed over.
        const line = /AT[^\r\n]*(?=\s*$)/i.exec(pending)?.[0];
        pending = '';
        if (counted && prompted) say(`\r\n${this.#rows.get(counted.command)}\r\n`);
        else if (line) say(line === counted?.command ? '\r\n> ' : this.#answer(line));
        prompted = !prompted && line !== undefined && line === counted?.command;
      }
    });
  }

  #answer(line: string): string {
    const reply = this.#rows.get(line) ?? this.#switch(line) ?? (line === 'AT+CCLK?' ? this.#time() : 'ERROR');
    const lines = reply.includes('ERROR') ? [reply] : [reply, 'OK'].filter(Boolean);
    return lines.map((text) => `\r\n${text}\r\n`).join('');
  }

  #switch(line: string): string | undefined {
    const [, name, value] = SWITCH.exec(line) ?? [];
    if (!name) return undefined;
    const before = this.#rows.get(`AT${name}?`) ?? `${name}: 0`;
    this.#rows.set(`AT${name}?`, before.replace(/(?<=^\+\w+: ?)\d/, value ?? ''));
    return '';
  }

  #time(): string {
    const [date = '', time] = new Date(this.clock.now()).toISOString().slice(2, 19).split('T');
    return `+CCLK: "${date.replaceAll('-', '/')},${time}+00"`;
  }
}
