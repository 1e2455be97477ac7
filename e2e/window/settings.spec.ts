import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { audit } from '../support/axe';
import { saved } from '../support/saved';
import { connect, expect, terminalText, test, typeInTerminal } from '../support/window';

async function open(window: Page, screen: string, target = 'sim:axell?lively=no&nodes=3&log=10'): Promise<void> {
  await connect(window, target);
  await window.getByRole('tab', { name: 'Settings' }).click();
  await window.getByRole('radio', { name: screen, exact: true }).click();
}

const field = (window: Page, label: string): Locator => window.getByLabel(label, { exact: true });
const press = (place: Page | Locator, name: string): Promise<void> =>
  place.getByRole('button', { name, exact: true }).click();
const row = (window: Page, table: string, text: string): Locator =>
  window.getByRole('table', { name: table }).getByRole('row').filter({ hasText: text });

async function choose(window: Page, place: Locator, menu: string, item: string): Promise<void> {
  await press(place, menu);
  await window.getByRole('menuitem', { name: item }).click();
}

/** Checks the lines in the review, and sends them. */
async function apply(window: Page, lines: string[], button = 'Review and apply…', proceed = 'Apply'): Promise<void> {
  await press(window, button);
  const review = window.getByRole('dialog');
  await expect(review.locator('pre')).toHaveText(lines);
  await press(review, proceed);
  await expect(window.getByText(/^(Verified|Not verified)\. \d+ settings? written/).first()).toBeVisible();
}

const confirm = (window: Page, consequence: string, name: string): Promise<void> =>
  press(window.getByRole('dialog').filter({ hasText: consequence }), name);

test('Alarms: a node’s threshold is edited in degrees, applied and undone', async ({ window }) => {
  await open(window, 'Alarms');
  await field(window, 'Unit').selectOption('56FR');
  const upper = field(window, 'Temperature out of range (TEM): Upper');
  await upper.fill('-20');
  await expect(window.getByText('The lower threshold must be below the upper.')).toBeVisible();
  await upper.fill('55.5');
  await field(window, 'Door open (DOO): Relay').uncheck();
  await expect(field(window, 'External alarm 1 (EX1): Delay')).toHaveValue('3');
  await apply(window, ['SET ALA DOO 0 0 4 0 0 3', 'SET ALA TEM 0 0 1 -150 555 5']);
  await expect(window.getByText('No pending changes')).toBeVisible();
  await expect(upper).toHaveValue('55.5');
  await apply(window, ['SET ALA DOO 2 0 4 0 0 3', 'SET ALA TEM 0 0 1 -150 600 5'], 'Undo…', 'Undo');
  await expect(upper).toHaveValue('60');
});

test('Inputs and relay: the level is live, and the relay test is watched', async ({ window }) => {
  await open(window, 'Inputs and relay');
  await field(window, 'Input 3: Name').fill('Hut  door');
  await field(window, 'Test: time off').fill('1');
  await apply(window, ['SET EAD 3 "Hut  door"', 'SET RTF 1']);
  await press(window, 'Test the relay…');
  await confirm(window, 'wired to the relay', 'Test the relay');
  await expect(window.getByText('Signalling an alarm')).toBeVisible();
  await field(window, 'Unit').selectOption('56FR');
  await expect(row(window, 'External inputs', 'Input 1').getByRole('cell').last()).toHaveText('Voltage');
});

test('Reporting: the rules are enforced as one edits, and a community stays hidden', async ({ window }) => {
  await open(window, 'Reporting');
  const route = field(window, 'Destination 2: Device and method');
  await route.selectOption('MC55I:SMS');
  await expect(window.getByText('The modem starts only if destination 1 uses it too.')).toBeVisible();
  await route.selectOption('ETH:SNMP');
  await field(window, 'Destination 2: Address').fill('10.20.0.9');
  await field(window, 'Destination 2: Port').fill('162');
  await field(window, 'Destination 2: Community').fill('hush');
  await field(window, 'Destination 2: Enabled').check();
  await audit(window, 'Reporting', '[aria-label="Panels"]');
  const lines = ['SET DEV 2 ETH:SNMP', 'SET RAD 2 10.20.0.9', 'SET RPO 2 162', 'SET SNMP TRAPCOMMUNITY 2 ••••'];
  await apply(window, [[...lines, 'SET CDE 2 1'].join('\n')]);
  await expect(field(window, 'Destination 2: Community')).toHaveAttribute('placeholder', 'Set');
});

test('Modem: a GPRS change waits for its apply and restart', async ({ window }) => {
  await open(window, 'Modem');
  await field(window, 'Access point').fill('internet');
  await apply(window, ['SET GPR APN internet']);
  await expect(window.getByText('Waiting to be applied')).toBeVisible();
  await press(window.getByRole('region', { name: 'Pending changes' }), 'Apply and restart GPRS…');
  await confirm(window, 'cut off', 'Apply and restart GPRS');
  await expect(window.getByText('None waiting')).toBeVisible();
});

test('Network: a ping runs until Stop, and a typed change shows', async ({ window }) => {
  await open(window, 'Network');
  await press(window, 'Ping…');
  await field(window, 'Host').fill('10.20.0.5');
  await field(window, 'Count').fill('');
  await press(window.getByRole('dialog'), 'Ping');
  await expect(window.getByRole('log', { name: 'Output' })).toContainText('64 bytes from 10.20.0.5');
  await press(window, 'Stop');
  await expect(window.getByRole('log', { name: 'Output' })).toContainText('packets transmitted');
  await typeInTerminal(window, 'set gwy 10.20.4.2\n');
  await expect(field(window, 'Default gateway')).toHaveValue('10.20.4.2');
});

test('Users: an account is added through its dialogues', async ({ window }) => {
  await open(window, 'Users');
  await press(window, 'Add a user…');
  await field(window, 'User').fill('Marvin');
  await field(window, 'New password').fill('Wibba45');
  await field(window, 'New password again').fill('Wibba45');
  await press(window.getByRole('dialog'), 'Add a user');
  await window.getByRole('dialog', { name: 'The password of useradmin' }).locator('input').fill('useradmin');
  await window.keyboard.press('Enter');
  await expect(row(window, 'Accounts', 'Marvin')).toContainText('Read only');
});

test('Nodes: a detected node is added, and a node’s terminal is opened and left', async ({ window }) => {
  await open(window, 'Nodes');
  await press(row(window, 'Detected, not added', '8J77'), 'Add…');
  await press(window.getByRole('dialog'), 'Add');
  await expect(row(window, 'Node list', '8J77')).toBeVisible();

  await choose(window, row(window, 'Node list', '624T'), 'Actions', 'Open its terminal');
  await confirm(window, 'go unwatched', 'Open its terminal');
  await expect.poll(() => terminalText(window)).toMatch(/01-10-624T[\s\S]*login:/);
  await typeInTerminal(window, 'axell\naxell\n');
  await expect.poll(() => terminalText(window)).toContain('Tag: Platform 1');
  await typeInTerminal(window, 'exit\n');
  await expect(window.getByText(/Logged out of Platform 1.*back at the master/).first()).toBeVisible();
});

test('Inventory: a module is replaced, and the list is exported', async ({ window }) => {
  await open(window, 'Inventory');
  await press(row(window, 'Hardware', '540R'), 'Replace…');
  await field(window, 'New serial number').fill('56UU');
  await field(window, 'Article number').fill('J691030B');
  await press(window.getByRole('dialog'), 'Replace');
  await confirm(window, 'by serial number', 'Replace');
  await expect(row(window, 'Hardware log', '540R')).toContainText('56UU');
  const csv = await saved(window, window.getByRole('button', { name: 'Export Hardware as CSV' }));
  expect(readFileSync(csv, 'utf8')).toContain('External Alarm Interface,56UU,J691030B');
});

test('Site: the clock is set, and a new tag reaches the tab', async ({ window }) => {
  await open(window, 'Site', 'sim:axell-repeater?lively=no');
  await expect(window.getByText(/behind the laptop/)).toBeVisible();
  await press(window, 'Set the clock from the laptop…');
  await confirm(window, 'heartbeat', 'Set the clock from the laptop');
  await expect(window.getByText(/in step with the laptop/)).toBeVisible();
  await field(window, 'Tag').fill('Mill "A" top');
  await field(window, 'Downlink').fill('18');
  await apply(window, ['SET TAG Mill "A" top', 'SET ATD 18']);
  await expect(window.getByText('BSR424 Mill "A" top').first()).toBeVisible();
});

test('Backup: a change is found, and restored after a backup of its own', async ({ window }) => {
  await open(window, 'Backup');
  await press(window, 'Back up');
  const stored = row(window, 'Backups', 'Asked for');
  await expect(stored).toContainText('Tunnel North (4JF3) and 3 nodes');
  await typeInTerminal(window, '@2 set lmt 7\n');
  await press(stored, 'Compare');
  await expect(window.getByRole('list', { name: 'Differences' })).toHaveText(/Idle logout Platform 1.*20 min.*7 min/);
  await window.keyboard.press('Escape');
  await press(stored, 'Restore…');
  await expect(window.getByRole('dialog').locator('pre')).toHaveText(['SET LMT 20']);
  await press(window, 'Back up, then restore');
  await expect(window.getByText('1 setting written.').first()).toBeVisible();
  await expect(row(window, 'Backups', 'Before restore')).toBeVisible();
});

for (const [device, screen, label, value, line] of [
  ['cross', 'Converter', 'Gain', '12.5', '{CG125}'],
  ['mesh', 'Radio', 'Stored channel: Power', '20', 'AT^DRPS=14300,3,"20"'],
  ['sony-ericsson', 'Phone', 'Ring volume', '2', 'AT+CRSL=2'],
] as const) {
  test(`${device}: an edit is reviewed, sent and read back`, async ({ window }) => {
    await open(window, screen, `sim:${device}?lively=no`);
    await field(window, label).fill(value);
    await apply(window, [line]);
    await expect(window.getByText('No pending changes')).toBeVisible();
    await expect(field(window, label)).toHaveValue(value);
  });
}

test('a read-only account sees why it cannot edit', async ({ window }) => {
  await connect(window, 'sim:axell-repeater?lively=no&login=yes');
  await expect.poll(() => terminalText(window)).toContain('login:');
  await typeInTerminal(window, 'viewer\nviewer\n');
  await window.getByRole('tab', { name: 'Settings' }).click();
  await expect(window.getByText(/has read-only access, so nothing here can be edited/)).toBeVisible();
  await expect(field(window, 'Tag')).toBeDisabled();
});
