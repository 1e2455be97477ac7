import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { Page } from '@playwright/test';
import { audit } from '../support/axe';
import { answer, openSimulator } from '../support/panels';
import { saved } from '../support/saved';
import { test as base, connect, expect, terminalText, typeInTerminal } from '../support/window';

/** The far end of a plain terminal. Text stands for bytes, one to a character. */
interface Peer {
  heard: string;
  say(bytes: string): void;
  socket: Socket;
}

const test = base.extend<{ peer: Peer }>({
  peer: async ({ window }, use) => {
    const server = createServer();
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const accepted = once(server, 'connection');
    await connect(window, `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`, 'terminal');
    const [socket] = (await accepted) as [Socket];
    const peer = { heard: '', socket, say: (bytes: string) => void socket.write(bytes, 'latin1') };
    socket.setEncoding('latin1').on('data', (bytes) => {
      peer.heard += bytes;
    });
    socket.on('error', () => {});
    await window.locator('.xterm').waitFor();
    await use(peer);
    socket.destroy();
    server.close();
  },
});

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

const COPY = process.platform === 'darwin' ? 'Meta+C' : 'Control+Shift+C';
const PASTE = process.platform === 'darwin' ? 'Meta+V' : 'Shift+Insert';

const clipboard = (window: Page): Promise<string> => window.evaluate('navigator.clipboard.readText()');

async function putOnClipboard(window: Page, text: string): Promise<void> {
  await window.evaluate(`navigator.clipboard.writeText(${JSON.stringify(text)})`);
}

async function fromMenu(window: Page, item: string): Promise<void> {
  await window.getByRole('button', { name: 'Terminal menu' }).click();
  await window.getByRole('menu').getByText(item, { exact: true }).click();
}

test('settings, search, copy, hex and a log work on a plain terminal, and one click frees the port', async ({
  window,
  peer,
}) => {
  await fromMenu(window, 'Terminal settings…');
  await window.getByRole('dialog').waitFor();
  await audit(window, 'Terminal settings', 'dialog');
  const settings = {
    'Enter sends': 'crlf',
    'Backspace sends': 'del',
    Encoding: 'cp437',
    'Local echo': 'true',
    Timestamps: 'true',
  };
  await answer(window, 'Apply', settings);
  await fromMenu(window, 'Start a text log');
  await window.getByRole('button', { name: 'Stop the log' }).waitFor();
  await typeInTerminal(window, 'tempx');
  await window.keyboard.press('Backspace');
  await window.keyboard.press('Enter');
  await expect.poll(() => peer.heard).toBe('tempx\x7f\r\n');
  peer.say('41\xf8C rising\r\n42\xf8C Rising\r\n');
  await expect.poll(() => terminalText(window)).toMatch(/^temp *\n\d\d:\d\d:\d\d\.\d{3} 41°C rising\n/);

  await window.keyboard.press('ControlOrMeta+Shift+F');
  await window.getByRole('searchbox', { name: 'Find in the terminal' }).fill('rising');
  await expect(window.getByText('2 of 2')).toBeVisible();
  await window.getByLabel('Match case').check();
  await expect(window.getByText('1 of 1')).toBeVisible();
  await window.keyboard.press('Escape');
  await window.locator('.xterm-screen').dblclick({ position: { x: 10, y: 8 } });
  await window.keyboard.press(COPY);
  await expect.poll(() => clipboard(window)).toBe('temp');
  await window.keyboard.press('ControlOrMeta+=');
  await expect(window.locator('.xterm-rows')).toHaveCSS('font-size', '14px');

  const log = await saved(window, window.getByRole('button', { name: 'Stop the log' }));
  // The device did not echo what was typed, so it may have been a password.
  expect(readFileSync(log, 'utf8')).toMatch(/\] \*{4}\n.*\] 41°C rising\n.*\] 42°C Rising\n$/);

  await window.getByRole('tab', { name: 'Hex' }).click();
  await window.getByLabel('Bytes to send').fill('00 ff 1b');
  await window.keyboard.press('Enter');
  await expect(window.getByRole('row', { name: /tx 00 FF 1B/ })).toBeVisible();
  await expect(window.getByRole('row', { name: /rx 34 31 F8 43/ })).toBeVisible();
  await expect.poll(() => peer.heard).toBe('tempx\x7f\r\n\0\xff\x1b');
  await audit(window, 'Hex', '[data-region="console"]');

  await Promise.all([once(peer.socket, 'close'), window.getByRole('button', { name: 'Release the port' }).click()]);
  await expect(window.getByText('The port is free for another program.')).toBeVisible();
});

test('several lines are pasted only after a warning, and Cancel stops the rest', async ({ window, peer }) => {
  await typeInTerminal(window, '');
  await putOnClipboard(window, 'word ');
  await window.keyboard.press(PASTE);
  await expect.poll(() => peer.heard).toBe('word ');
  await putOnClipboard(window, 'say “one”\r\ntwo\r\nthree\r\n');
  await window.keyboard.press(PASTE);
  await expect(window.getByRole('dialog')).toContainText('The device will run 3 lines');
  await audit(window, 'Paste', 'dialog');
  expect(peer.heard).toBe('word ');
  await answer(window, 'Send', { Pace: 'prompt' });
  await expect.poll(() => peer.heard).toBe('word say "one"\r');
  peer.say('\r\n$ ');
  await expect.poll(() => peer.heard).toBe('word say "one"\rtwo\r');
  await window.getByRole('button', { name: 'Cancel' }).click();
  await expect(window.getByRole('button', { name: 'Cancel' })).toBeHidden();
  peer.say('\r\n$ ');

  const [chooser] = await Promise.all([window.waitForEvent('filechooser'), fromMenu(window, 'Send a file as typed…')]);
  await chooser.setFiles({
    name: 'table.bin',
    mimeType: 'application/octet-stream',
    buffer: Buffer.of(1, 0, 0, 255, 10),
  });
  await answer(window, 'Send');
  await expect.poll(() => peer.heard).toBe('word say "one"\rtwo\r\x01\0\0\xff\n');
});

test('noise, an endless line and escape sequences freeze nothing, write no clipboard and type nothing', async ({
  window,
  peer,
}) => {
  await putOnClipboard(window, 'mine');
  const noise = String.fromCharCode(...Array.from({ length: 50_000 }, (_, at) => (at * at * 31 + (at >> 3)) % 251));
  peer.say(`${noise}\r\n${'x'.repeat(1_000_000)}\r\n`);
  peer.say('\x1b]52;c;dGhlaXJz\x07\x1b[c\x1b[6n\x1b]10;?\x07\x1bP$qm\x1b\\\x05\x1b[?1004h\x1b[?1000h\x1b[21t');
  peer.say('\x1b[2000000000b\x1b[2000000000S\x1b[?2026h\x1b]0;never closed\r\n0123456789');
  await expect(window.locator('.xterm-rows')).toContainText('0123456789', { timeout: 30_000 });
  await typeInTerminal(window, 'ok');
  await expect.poll(() => peer.heard).toBe('ok');
  expect(await clipboard(window)).toBe('mine');
});

test('a macro, a script and the line controls work beside the panels', async ({ window }) => {
  await openSimulator(window, 'axell-repeater', 'lively=no&log=0');
  await window.keyboard.press('Alt+Shift+M');
  await window.getByRole('button', { name: 'New macro' }).click();
  await answer(window, 'Save', { Name: 'Model', 'What it types': 'GET MDL', Key: 'F2' });
  await expect(window.getByRole('dialog')).toHaveCount(1);
  await audit(window, 'Macros', 'dialog');
  await answer(window, 'Done');
  await window.keyboard.press('F2');
  await expect.poll(() => terminalText(window)).toMatch(/GET MDL\n.+\nAXELL WIRELESS>$/);
  await typeInTerminal(window, 'SET');
  await window.getByText('Paused: a line is half typed').waitFor();
  await window.getByRole('button', { name: 'Model F2' }).click();
  await expect(window.getByText('would join the line that is half typed')).toBeVisible();
  await typeInTerminal(window, '');
  await window.keyboard.press('Control+U');

  await window.keyboard.press('F1');
  await window.getByRole('combobox', { name: 'Search', exact: true }).fill('run script');
  await window.keyboard.press('Enter');
  const dialog = window.getByRole('dialog', { name: 'Run a script' });
  await dialog.getByLabel('Script').fill('SET LMT 500\nREBOOT');
  await expect(dialog.getByRole('alert')).toContainText('Line 1');
  await expect(dialog.getByRole('row', { name: /REBOOT Disruptive/ })).toBeVisible();
  await expect(dialog.getByRole('button', { name: 'Run' })).toBeDisabled();
  await audit(window, 'Script', 'dialog');
  await answer(window, 'Run', { Script: 'SET LMT 30\nFROB\nSET LMT 40' });
  await expect(window.getByText(/stopped at line 2, FROB/)).toBeVisible();
  expect(await terminalText(window)).toMatch(/SET LMT 30\n.*FROB\n.+\nAXELL WIRELESS>$/);
  await window.getByRole('button', { name: 'Dismiss' }).last().click();

  const line = window.getByRole('group', { name: 'Serial line' });
  await expect(line).toContainText(/CTS on.*DSR on.*DCD off/);
  await line.getByRole('button', { name: 'DTR', pressed: true }).click();
  await expect(line.getByRole('button', { name: 'DTR', pressed: false })).toBeVisible();
  await line.getByRole('button', { name: 'Baud' }).click();
  await window.getByRole('menuitem', { name: 'Line settings…' }).click();
  await answer(window, 'Apply', { 'Baud rate': '57600', Parity: 'even' });
  await expect(window.getByRole('region', { name: 'Status' })).toContainText('57600 8E1');

  await window.keyboard.press('Shift+F1');
  await expect(window.getByRole('dialog')).toContainText(/Search the terminal.*Paste.*Send a break.*ModelF2/);
});
