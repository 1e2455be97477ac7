import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { scriptsApi, terminalApi } from '#shared/api/terminal';
import type { JobResult } from '#shared/model/job';
import { deviceNamed } from '../../devices/registry';
import { type Answerer, type Rig, rig, scripted } from '../../testing/rig';
import { readScript } from './script';

const previewOf = (device: string, text: string) => readScript(deviceNamed(device).catalog, text, true).preview;

async function run(site: Rig, text: string, answer?: Answerer): Promise<JobResult> {
  return site.finish(await site.call(scriptsApi.run, { ...site.on, name: 'site.txt', text }), answer);
}

describe('reading', () => {
  test('each line is numbered as in the file, with its risk', () => {
    const lines = previewOf('axell', '# Visit\n\nGET RID\n  SET LMT 30\t\n// later\nREBOOT\nFROB');
    expect(lines.map(({ number, text, risk }) => [number, text, risk])).toEqual([
      [3, 'GET RID', 'read'],
      [4, 'SET LMT 30', 'write'],
      [6, 'REBOOT', 'disruptive'],
      [7, 'FROB', null],
    ]);
  });

  test('an accent that was saved apart from its letter is joined to it', () => {
    expect(previewOf('axell', 'SET TAG Malmo\u0308')).toEqual(previewOf('axell', 'SET TAG Malmö'));
  });

  test('a disruptive command is found behind a harmless one', () => {
    expect(previewOf('3gpp', 'AT+CSQ;+CFUN=0')[0]?.risk).toBe('disruptive');
  });

  test('secrets are masked, even in a line that cannot be sent', () => {
    const lines = previewOf('3gpp', 'AT+CPIN=“4321”\nAT+CPIN="4321" ✓\nAT+CPIN\x07="4321"');
    expect(lines.map(({ text }) => text)).toEqual(['AT+CPIN=••••', 'AT+CPIN…', 'AT+CPIN…']);
  });

  test.each([
    ['axell', 'SET LMT 500', /must be/],
    ['axell', 'GET\x1bRID', /U\+001B in column 4/],
    ['axell', `SET TAG ${'x'.repeat(5000)}`, /longer than 4096/],
    ['axell', ':wait 1,5', /seconds/],
    ['axell', ':wait 3601', /up to 3600/],
    ['axell', ':sleep 1', /wait, expect or data/],
    ['axell', ':expect OK', /straight after/],
    ['axell', 'GET RID\n:data x', /asks for no data/],
    ['3gpp', 'AT+CMGS="+15551234"', /:data TEXT/],
  ])('%s: %j is a mistake', (device, text, mistake) => {
    expect(previewOf(device, text).at(-1)?.mistake).toMatch(mistake);
  });

  test('a bare command for a plain terminal and an endless script are refused', () => {
    expect(previewOf('terminal', 'ls')[0]?.mistake).toContain('plain terminal');
    expect(() => previewOf('3gpp', 'AT\n'.repeat(10_001))).toThrow('limit of 10000 lines');
  });

  test('whatever the text, a command holds only characters that the wire takes', () => {
    const { catalog } = deviceNamed('3gpp');
    const piece = fc.oneof(
      fc.constantFrom('AT', '\n', '\r', ':data ', ':wait ', '"', '\0', '\x85'),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    const property = fc.property(fc.array(piece), (pieces) => {
      for (const step of readScript(catalog, pieces.join(''), true).steps) {
        if (step.kind === 'command') expect(step.line).toMatch(/^[ -~\xa1-\xff]+$/);
      }
    });
    fc.assert(property, { seed: 8, numRuns: 300 });
  });
});

describe('running', () => {
  test('it stops at the first error, and says how far it came', async () => {
    const site = await rig('axell');
    await expect(run(site, 'SET LMT 30\n\nFROB\nSET LMT 40\nGET RID')).rejects.toMatchObject({
      problem: {
        message: expect.stringMatching(/^site.txt stopped at line 3, FROB: /),
        next: expect.stringContaining('1 command ran before it, and 2 after it were not sent.'),
      },
    });
    expect((await site.send('GET LMT')).lines).toEqual(['30']);
    expect(site.screen).toContain('SET LMT 30');
  });

  test('a mistake in the last line, or a refusal to confirm, keeps the first from being sent', async () => {
    const site = await rig('axell');
    await expect(run(site, 'SET LMT 30\nSET LMT 500')).rejects.toThrow('Line 2');
    await expect(run(site, 'SET LMT 30\nREBOOT', () => undefined)).rejects.toThrow('Cancelled');
    expect(site.sent).not.toMatch(/SET LMT|REBOOT/);
  });

  test('it waits, and checks a reply', async () => {
    const site = await rig('axell', { watch: false });
    const began = site.clock.now();
    const script = 'GET RID\n:expect 01-01-0334\n:wait 90\nGET RID\n:expect 02-\nSET LMT 30';
    await expect(run(site, script)).rejects.toThrow(/line 4.*does not hold "02-"/);
    expect(site.clock.now() - began).toBeGreaterThanOrEqual(90_000);
    expect(site.sent).not.toContain('SET LMT');
  });

  test('Cancel and a pulled cable each end it where it is', async () => {
    const site = await rig('axell');
    const text = 'GET RID\n:wait 5\nSET LMT 30';
    const job = await site.call(scriptsApi.run, { ...site.on, name: 'site.txt', text });
    await site.clock.advance(2000);
    site.console.jobs.get(job).cancel();
    await expect(site.finish(job)).rejects.toThrow('stopped at line 2');
    site.clock.after(2000, () => site.unplug());
    await expect(run(site, text)).rejects.toMatchObject({ problem: { kind: 'disconnected' } });
    expect(site.sent).not.toContain('SET LMT');
  });

  test('a command is neither sent into a data call nor left waiting for its end', async () => {
    const modem = await rig('3gpp', {
      watch: false,
      peer: scripted((line) => (line.startsWith('ATD') ? '\r\nCONNECT\r\n' : '\r\nOK\r\n')),
    });
    await expect(run(modem, 'ATD*99#\nAT+CSQ')).rejects.toThrow('line 2, AT+CSQ: It was not sent');
    expect(modem.sent).not.toContain('CSQ');
  });

  test("an administrator's password is asked for before the first command", async () => {
    const site = await rig('axell', { watch: false });
    let sentBefore: string | undefined;
    const result = await run(site, 'SET LMT 30\nSYSADMIN\nEXIT', () => {
      sentBefore = site.sent;
      return 'sysadmin';
    });
    expect(sentBefore).not.toContain('SET LMT');
    expect(result.message).toBe('site.txt: 3 commands ran without an error. Lines 2, 3 could not be read back.');
  });

  test('a body goes at its prompt, and a wrong PIN is named without its digits', async () => {
    const modem = await rig('3gpp', { watch: false });
    await run(modem, 'AT+CMGF=1\nAT+CMGS="+15551234"\n:data On site\n:expect +CMGS:');
    expect(modem.sent).toContain('On site\x1a');
    await expect(run(modem, 'AT+CPIN="4321"')).rejects.toThrow('AT+CPIN=••••');
    expect(JSON.stringify([modem.console.jobs.all, modem.connection.traffic.items])).not.toContain('4321');
  });

  test.each([
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', false],
    ['windows-1252', false],
  ] as const)('text from a manual, saved as %s, sends what clean text does', async (encoding, addBOM) => {
    const modem = await rig('3gpp', { watch: false });
    const bytes = iconv.encode('AT+CGDCONT=1,“IP”,”site–north”\u00a0\r\n\r\n\u00a0AT+CSQ\r\n', encoding, { addBOM });
    await run(modem, await modem.call(terminalApi.decodeText, { name: 'site.txt', bytes }));
    expect(modem.sent.split('\r').slice(-4)).toEqual(['AT+CGDCONT=1,"IP","site-north"', 'AT+CGDCONT?', 'AT+CSQ', '']);
  });
});
