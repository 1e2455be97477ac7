import { expect, test } from 'vitest';
import { bytesOf, textOf } from '#shared/bytes';
import { seededRandom } from '#shared/random';
import { rig } from '../../../testing/rig';

const PROMPT = 'AXELL WIRELESS> ';
const FIXED = { 'GET RID': '01-01-0334', 'GET SWV': '"2.5.6" "1.0" "OMU"', 'GET TIM': '090000' };

/** Answers `GET Qn` with `An`: now, late, or never. While it is slow, what is typed waits in its buffer. */
function unreliable(random, heard) {
  return (clock) => {
    let link = null;
    let input = '';
    let line = '';
    let busy = false;
    const say = (text) => link?.write(bytesOf(text));
    const run = (command) => {
      heard.push(command);
      const reply = FIXED[command] ?? /^GET Q(\d+)$/.exec(command)?.[0].replace('GET Q', 'A');
      const luck = random();
      const event = random() < 0.1 ? 'SYSEVENT: Something happened\r\n' : '';
      busy = true;
      clock.after(luck < 0.03 ? 8000 + random() * 9000 : random() * 200, () => {
        busy = false;
        if (luck < 0.98) say(`${event}${reply ? `${reply}\r\n` : ''}${PROMPT}`);
        read();
      });
    };
    const read = () => {
      while (!busy && input) {
        const [key] = input;
        input = input.slice(1);
        if (key === '\x15' || key === '\x03') {
          say('\b \b'.repeat(line.length));
          line = '';
        } else if (key === '\b') {
          say(line ? '\b \b' : '');
          line = line.slice(0, -1);
        } else if (key === '\r') {
          say('\r\n');
          run(line);
          line = '';
        } else {
          line += key;
          say(key);
        }
      }
    };
    return {
      attach(far) {
        link = far;
        return far.received.on((bytes) => {
          input += textOf(bytes);
          read();
        });
      },
    };
  };
}

test.each([1, 2, 3, 4, 5, 6])(
  'no reply reaches the wrong command and no write is sent twice (seed %i)',
  async (seed) => {
    const random = seededRandom(seed);
    const heard = [];
    const site = await rig('axell', {
      watch: false,
      peer: unreliable(random, heard),
      cable: { baud: 9600, splitBytes: 7, seed },
    });
    const { connection, clock } = site;
    let count = 0;
    let going = true;

    const panels = (async () => {
      while (going) {
        await connection.wire().send(random() < 0.5 ? `GET Q${count++}` : `SET W${count++} 1`);
        await new Promise((resolve) => clock.after(random() * 300, resolve));
      }
    })();
    for (let round = 0; round < 80; round++) {
      for (const key of `GET Q${count++}\r`) await site.type(key, random() * 60);
      await clock.advance(random() * 4000);
      if (random() < 0.1) {
        site.cable.unplug();
        await clock.advance(random() * 2000);
        await clock.run(connection.reopen());
        await clock.until(() => site.status.link.kind === 'open');
      }
    }
    going = false;
    await site.type('\r');
    await clock.run(panels);

    const answered = site.exchanges.filter(({ ok, lines }) => ok && lines.length > 0);
    for (const { command, lines } of answered) expect(lines, command).toEqual([command.replace('GET Q', 'A')]);
    const writes = heard.filter((command) => command.includes('SET W'));
    expect(writes.filter((command) => !/^SET W\d+ 1$/.test(command))).toEqual([]);
    expect(new Set(writes).size).toBe(writes.length);
    expect(answered.filter(({ origin }) => origin === 'job').length).toBeGreaterThan(10);
    expect(answered.filter(({ origin }) => origin === 'typed').length).toBeGreaterThan(5);
    expect(site.exchanges.some(({ error }) => error?.kind === 'timeout')).toBe(true);
  },
);
