// Every command carries a number that its answer must show, so a reply that went astray cannot pass.
import { expect, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { type Clock, sleep } from '#shared/clock';
import type { Exchange } from '#shared/exchange';
import { type Random, seededRandom } from '#shared/random';
import type { Link } from '../../links/link';
import { type Peer, rig } from '../../testing/rig';

const SEEDS = Number(process.env.CRAFTPORT_SEEDS ?? 8);
const RUN_MS = 150_000;
const REPORTS = ['RING', '+CMTI: "SM",3', '^RSSI:18', '+CREG: 2', '+CMT: "+1555",,"26/03/02,09:00:00+00"\r\nERROR'];
const COMMANDS = [(id: number) => `AT+CGPADDR=${id}`, (id: number) => `ATI${id}`, (id: number) => `AT+CSCA="${id}"`];

/** Its lines, and last its result. */
function answerTo(line: string): string[] {
  const [, name, id] = /^AT(\+CGPADDR=|I|\+CSCA=")(\d+)"?$/.exec(line) ?? [];
  if (id)
    return Number(id) % 3 === 0
      ? [`+CME ERROR: ${id}`]
      : name === 'I'
        ? [`page ${id}`, 'OK']
        : name === '+CGPADDR='
          ? [`+CGPADDR: ${id}`, 'OK']
          : ['OK'];
  const fixed: Record<string, string[]> = {
    AT: [],
    'AT+CGSN': ['490154203237518'],
    'AT+CMEE?': ['+CMEE: 1'],
    'AT+CMEE=?': ['+CMEE: (0-2)'],
    'AT+CPIN?': ['+CPIN: READY'],
    'AT+CSQ': ['+CSQ: 20,99'],
  };
  return fixed[line] ? [...fixed[line], 'OK'] : ['ERROR'];
}

/** Answers in order, but now and then late, in part, twice or not at all. Its line and its backlog outlive the cable. */
class FlakyModem {
  readonly ran: string[] = [];
  calm = false;
  #link: Link | undefined;
  #line = '';
  #queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly clock: Clock,
    private readonly random: Random,
    private readonly echoes: boolean,
  ) {}

  attach(link: Link) {
    this.#link = link;
    return link.received.on((bytes) => {
      for (const key of textOf(bytes)) this.#queue = this.#queue.then(() => this.#press(key));
    });
  }

  #say(text: string) {
    this.#link?.write(bytesOf(text));
  }

  #chance(share: number) {
    return !this.calm && this.random() < share;
  }

  async #press(key: string) {
    if (this.echoes) this.#say(key);
    if (key !== '\r') {
      this.#line = key === '\b' ? this.#line.slice(0, -1) : this.#line + key;
      return;
    }
    const line = /AT.*/.exec(this.#line)?.[0];
    this.#line = '';
    if (!line || this.#chance(0.02)) return;
    this.ran.push(line);
    await sleep(this.clock, this.#chance(0.04) ? 4000 + this.random() * 8000 : this.random() * 60);
    const lines = answerTo(line);
    if (this.#chance(0.03)) lines.length = Math.floor(this.random() * lines.length);
    // With no echo, nothing could tell a spare OK from that of the next write.
    else if (this.echoes && this.#chance(0.02)) lines.push('OK');
    for (const text of lines) {
      if (this.#chance(0.1)) this.#say(`\r\n${REPORTS[Math.floor(this.random() * REPORTS.length)]}\r\n`);
      this.#say(`\r\n${text}\r\n`);
    }
  }
}

test.for(Array.from({ length: SEEDS }, (_, at) => at + 1))(
  'no reply goes astray and no write is sent twice, seed %i',
  async (seed) => {
    const random = seededRandom(seed);
    const cable = { seed, splitBytes: 1 + Math.floor(random() * 12), delayMs: random() * 30 };
    const site = await rig('3gpp', { cable, peer: (clock) => new FlakyModem(clock, random, seed % 2 === 0) });
    const { clock, connection } = site;
    const modem = site.peer as FlakyModem;
    const exchanges: Exchange[] = [];
    connection.unit.session.exchanges.on((exchange) => exchanges.push(exchange));
    const end = clock.now() + RUN_MS;
    let count = 1000;
    const nextLine = () => COMMANDS[Math.floor(random() * COMMANDS.length)]?.(++count) ?? '';
    const repeat = async (pauseMs: number, work: () => Promise<unknown>) => {
      while (clock.now() < end) await sleep(clock, random() * pauseMs).then(work);
    };

    await clock.run(
      Promise.all([
        repeat(1500, () => connection.wire().send(nextLine())),
        repeat(8000, async () => {
          for (const key of `${nextLine()}\r`) {
            if (site.status.link.kind !== 'open') return;
            connection.type(bytesOf(key));
            await sleep(clock, random() * 120);
          }
        }),
        repeat(90_000, async () => {
          site.unplug();
          await sleep(clock, 200 + random() * 3000);
          site.plug();
        }),
      ]),
    );

    const numbered = exchanges.filter(({ command }) => /\d{4}"?$/.test(command));
    for (const { command, lines, error, origin } of numbered) {
      const expected = answerTo(command);
      const result = !error ? 'OK' : error.kind === 'CME' ? `+CME ERROR: ${error.code}` : error.kind;
      const heard = { command, origin, lines: /^[a-z]/.test(result) ? lines : [...lines, result] };
      expect(heard).toEqual({ command, origin, lines: expected.slice(0, heard.lines.length) });
      if (!error) expect(modem.ran).toContain(command);
    }
    const writes = modem.ran.filter((line) => line.startsWith('AT+CSCA="'));
    expect(writes).toEqual([...new Set(writes)]);
    const answered = numbered.filter(({ ok }) => ok);
    expect(new Set(answered.map(({ origin }) => origin))).toEqual(new Set(['job', 'typed']));
    expect(answered.length).toBeGreaterThan(5);

    modem.calm = true;
    await clock.advance(90_000);
    expect(await site.send('ATI1')).toMatchObject({ ok: true, lines: ['page 1'] });
  },
);

test.each([true, false])('a late answer to the opening is not the first command’s, with echo %s', async (echoes) => {
  const peer = (clock: Clock): Peer => ({
    attach(link) {
      const awake = sleep(clock, 2500);
      return link.received.on(async (bytes) => {
        await awake;
        const line = textOf(bytes);
        const result = line.includes('CSCA') ? 'ERROR' : 'OK';
        link.write(bytesOf((echoes ? line : '') + (line.includes('AT') ? `\r\n${result}\r\n` : '')));
      });
    },
  });
  const modem = await rig('3gpp', { peer, watch: false });
  expect(await modem.send('AT+CSCA="1"')).toMatchObject({ ok: false, error: { kind: 'ERROR' }, unsolicited: [] });
});
