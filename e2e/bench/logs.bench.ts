import { expect, test } from 'vitest';
import { decodeLog } from '#main/console/visits/decode-log';
import { rig } from '#main/testing/rig';
import { median, report, timeMs } from '../support/figures';

const SHORT_EXCHANGES = 300;
const ROUNDS = 3;

/** Panels poll for two minutes, and all of it is written down as Tera Term would. */
async function conversationWith(simulator: string): Promise<{ text: string; exchanges: number }> {
  const site = await rig(simulator, { log: 50 });
  await site.clock.advance(120_000);
  const prompt = simulator === 'axell' ? 'AXELL WIRELESS> ' : '';
  const answered = site.exchanges.filter(({ ok }) => ok).slice(0, SHORT_EXCHANGES);
  const lines = answered.flatMap(({ node, command, lines }) => [
    `${prompt}${node ? `@${node} ` : ''}x\b \b${command}`,
    ...lines,
    ...(prompt ? [] : ['', 'OK']),
  ]);
  return { text: lines.map((line) => `[2026-03-02 04:08:20.123] ${line}\r\n`).join(''), exchanges: answered.length };
}

test.each(['axell', 'sequans'])('a log of %s ten times as long', { timeout: 600_000 }, async (simulator) => {
  const { text, exchanges } = await conversationWith(simulator);
  const repeats = Math.ceil(SHORT_EXCHANGES / exchanges);
  const decode = (times: number): Promise<number> =>
    timeMs(async () => {
      const { entries } = await decodeLog(text.repeat(repeats * times), { name: 'bench.log' });
      expect(entries.length).toBeGreaterThanOrEqual(exchanges * repeats * times);
    });

  await decode(10);
  const [short, long]: [number[], number[]] = [[], []];
  // Ten short runs against each long one, so that both meet the same share of garbage collection and other load.
  for (let round = 0; round < ROUNDS; round++) {
    let totalMs = 0;
    for (let run = 0; run < 10; run++) totalMs += await decode(1);
    short.push(totalMs / 10);
    long.push(await decode(10));
  }
  report({
    name: `Decoding a log ten times as long (${simulator})`,
    measured: `${exchanges * repeats * 10} exchanges in ${Math.round(median(long))} ms`,
    baseline: `${exchanges * repeats} in ${Math.round(median(short))} ms`,
    value: median(long) / median(short),
    unit: '×',
    target: { atMost: 11 },
  });
});
