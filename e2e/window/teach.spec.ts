import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { audit } from '../support/axe';
import { startCraftport } from '../support/processes';
import { saved } from '../support/saved';
import { test as base, connect, expect, terminalText, typeInTerminal } from '../support/window';

/** A made-up rectifier, which echoes every key. */
interface Rectifier {
  target: string;
  volts: string;
  heard: string[];
}

const test = base.extend<{ rectifier: Rectifier }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  rectifier: async ({}, use) => {
    const rectifier: Rectifier = { target: '', volts: '53.4', heard: [] };
    const replies = (): Record<string, string[]> => ({
      '': [],
      status: [
        'Voltix R48 no. 1207',
        `Output ${rectifier.volts} V, load 12.5 A`,
        'Mains OK',
        'SNMP community: n0rth77',
      ],
      'battery test': ['Battery 48.1 V'],
      'set password hunter22': ['Changed'],
      'show modules': ['1 running', '2 standby'],
    });
    const server = createServer((socket) => {
      let line = '';
      socket.on('error', () => {}).write('PSU> ');
      socket.setEncoding('latin1').on('data', (keys: string) => {
        for (const key of keys.replace(/[^\r -~]/g, '')) {
          const reply = ['', ...(replies()[line.trim()] ?? ['ERR unknown command']), 'PSU> '];
          if (key === '\r') rectifier.heard.push(line.trim());
          line = key === '\r' ? '' : line + key;
          socket.write(key === '\r' ? reply.join('\r\n') : key);
        }
      });
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    rectifier.target = `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`;
    await use(rectifier);
    server.close();
  },
});

test('a rectifier is taught by clicks, and becomes a live panel', async ({ window, home, rectifier }) => {
  await connect(window, rectifier.target, 'terminal');
  await expect.poll(() => terminalText(window)).toContain('PSU>');
  await typeInTerminal(window, 'set password hunter22\nstatus\nbattery test\n');
  await expect.poll(() => terminalText(window)).toMatch(/48\.1 V\s+PSU>/);

  await window.getByRole('button', { name: 'Teach it this device…' }).click();
  const dialog = window.getByRole('dialog', { name: 'Teach it this device' });
  const mark = (name: string) => dialog.getByRole('button', { name, exact: true }).click();
  const save = dialog.getByRole('button', { name: 'Save and reconnect' });
  await expect(dialog.getByLabel('Its prompt')).toHaveValue('PSU> ');
  await expect(dialog.getByLabel('A command that you typed').getByRole('option')).toHaveText([
    'battery test',
    'status',
  ]);
  await dialog.getByLabel('Name of the device').fill('Voltix rectifier');
  await mark('48.1');
  await dialog.getByLabel('A command that you typed').selectOption('status');
  for (const word of ['R48', '53.4', '12.5', 'OK']) await mark(word);
  await dialog.getByLabel('Name of R48').fill('Model');
  await dialog.getByLabel('Kind of R48').selectOption('model');
  await dialog.getByLabel('Name of 53.4').fill('Output voltage');
  await expect(dialog.getByText('A panel needs a command that only reads.')).toBeVisible();
  await expect(save).toBeDisabled();
  await dialog.getByLabel('status only reads').check();
  await expect(dialog.getByText('voltix-rectifier.yaml passes its check, and polls 1 command')).toBeVisible();
  await audit(window, 'Teach it a device', 'dialog');

  Object.assign(rectifier, { volts: '47.9', heard: [] });
  await save.click();
  await expect(window.getByText('Output voltage').first()).toBeVisible();
  await expect(window.getByText('47.9 V').first()).toBeVisible();
  expect([...new Set(rectifier.heard.filter(Boolean))]).toEqual(['status']);

  const path = join(home, 'devices', 'voltix-rectifier.yaml');
  expect(readFileSync(path, 'utf8')).not.toMatch(/hunter22|n0rth77/);
  const check = startCraftport(['devices', 'check', path], { CRAFTPORT_HOME: home });
  expect(await check.ended).toBe(0);
});

const FILE = `version: 1
name: voltix
label: Voltix rectifier
shell: { modes: [{ prompt: "PSU> " }], templates: voltix }
commands:
  status: { summary: The output, risk: read, poll: 60, reply: '^Output (?<output>\\S+) V' }
transcripts:
  - { send: status, reply: Output 53.4 V, values: { output: "53.4" } }
`;

test('a file is checked, added and removed, and its templates make a table to export', async ({
  window,
  home,
  rectifier,
}) => {
  mkdirSync(join(home, 'templates'));
  writeFileSync(
    join(home, 'templates', 'index'),
    'Template, Platform, Command\nmodules.textfsm, voltix, show modules\n',
  );
  const template = 'Value SLOT (\\d+)\nValue STATE (\\S+)\n\nStart\n  ^$SLOT $STATE -> Record\n';
  writeFileSync(join(home, 'templates', 'modules.textfsm'), template);
  const dialog = window.getByRole('dialog', { name: 'Device files' });
  const choose = async (text: string): Promise<void> => {
    const chooser = window.waitForEvent('filechooser');
    await dialog.getByRole('button', { name: 'Check or add a file…' }).click();
    await (await chooser).setFiles({ name: 'mine.yaml', mimeType: 'text/yaml', buffer: Buffer.from(text) });
  };

  await expect(window.getByRole('form', { name: 'Connection' })).toBeVisible();
  await window.keyboard.press('ControlOrMeta+K');
  await window.getByRole('dialog').getByRole('combobox').fill('Device files');
  await window.getByRole('option', { name: /Device files…/ }).click();
  await choose(FILE.replace('"53.4"', '"35.4"'));
  await expect(dialog.getByRole('alert')).toContainText('Line 8: output: The reply gives "53.4", not "35.4".');
  await audit(window, 'Device files', 'dialog');
  await choose(FILE);
  await dialog.getByRole('button', { name: 'Add it' }).click();
  await expect(dialog.getByText('mine.yaml is added')).toBeVisible();
  await dialog.getByRole('button', { name: 'Done' }).click();

  await connect(window, rectifier.target, 'voltix');
  await expect(window.getByText('53.4', { exact: true })).toBeVisible();
  await typeInTerminal(window, 'show modules\n');
  const exported = await saved(window, window.getByRole('button', { name: 'Export show modules as CSV' }));
  expect(readFileSync(exported, 'utf8')).toMatch(/Slot,State\s+1,running\s+2,standby/);

  await window.getByRole('button', { name: 'Terminal menu' }).click();
  await window.getByRole('menu').getByText('Device files…').click();
  await dialog.getByRole('button', { name: 'Remove voltix' }).click();
  await window.getByRole('button', { name: 'Remove', exact: true }).click();
  await expect.poll(() => readdirSync(join(home, 'devices'))).toEqual([]);
  await expect(dialog.getByRole('button', { name: 'Check uboot' })).toBeVisible();
  await expect(dialog.getByText('Voltix rectifier')).toHaveCount(0);
});
