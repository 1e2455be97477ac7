import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { answer, commandBar, makeHappen, openSimulator, showPanel } from '../support/panels';
import { saved } from '../support/saved';
import { connect, expect, test, typeInTerminal } from '../support/window';

test('alarms are explained, acknowledged, paired in the log, filtered and exported', async ({ window }) => {
  await openSimulator(window, 'axell');
  const dock = window.getByRole('region', { name: 'Jobs and messages' });
  await expect(window.getByRole('tab', { name: 'Alarms 2' })).toBeVisible();
  // Delivery would acknowledge the alarm before the person could.
  await commandBar(window).send('SET ASC');
  await answer(window, 'Send');
  await expect(commandBar(window).note).toContainText('accepted');
  await makeHappen(window, 'Raise an alarm', { Alarm: 'DOO', Node: '2' });
  await expect(dock).toContainText(/New alarm on .*: Door open · Platform 1/);
  const [above, below] = await Promise.all([window.locator('.status-bar').boundingBox(), dock.boundingBox()]);
  expect(below.y).toBeGreaterThanOrEqual(above.y + above.height);
  await dock.getByRole('button', { name: 'Show the alarms' }).click();
  await expect(dock).not.toContainText('New alarm');
  const panel = await showPanel(window, 'Alarms');
  const door = panel.getByRole('listitem').filter({ hasText: 'Door open' });
  await expect(door).toContainText(/Platform 1.*Next: \w+/);
  await door.getByRole('button', { name: 'Acknowledge' }).click();
  await answer(window, 'Acknowledge');
  await expect(door).toContainText('Acknowledged');
  await makeHappen(window, 'Clear an alarm', { Alarm: 'DOO', Node: '2' });
  await expect(door).toBeHidden();

  await showPanel(window, 'Alarms', 'Log');
  await expect(panel).toContainText('entries read');
  await panel.getByRole('searchbox').fill('logged in');
  await expect(panel.getByRole('grid')).toContainText('User logged in');
  await panel.getByLabel('Hide logins').check();
  await expect(panel).toContainText('No entry matches.');
  await panel.getByRole('searchbox').fill('door platform');
  await panel.getByLabel('Node', { exact: true }).selectOption({ label: 'Platform 1' });
  const rows = panel.getByRole('grid').getByRole('row');
  await expect(rows.nth(1)).toContainText(/Platform 1Door open DOO\d+ s$/);
  await rows.nth(1).click();
  await expect(panel.getByRole('region', { name: 'Log entry', exact: true })).toContainText(/Raised.*Cleared/);

  const csv = readFileSync(await saved(window, panel.getByRole('button', { name: 'Export CSV' })), 'utf8');
  const { data } = Papa.parse<Record<string, string>>(csv, { header: true, skipEmptyLines: true });
  expect(data).toHaveLength((await rows.count()) - 1);
  expect(data[0]).toMatchObject({ Node: 'Platform 1', Code: 'DOO', Cleared: expect.stringMatching(/^\d{4}-/) });
});

test('the site is drawn and graded, and what is paused or unread says so', async ({ window }) => {
  await openSimulator(window, 'axell');
  const panel = await showPanel(window, 'Overview');
  await panel.getByRole('button', { name: /^Firmware Mixed/ }).click();
  await expect(panel.getByRole('row', { name: /^Pump room/ }).first()).toContainText('Differs');
  await expect(panel.getByRole('row', { name: /^Exit 7/ }).first()).not.toContainText('Differs');

  await showPanel(window, 'Nodes');
  const rack = panel.getByRole('region', { name: 'Rack 1' });
  await expect(rack.getByRole('listitem').filter({ hasText: 'Cross passage 4' })).toContainText('Poor');
  await expect(rack.getByRole('button', { name: /North portal.*Dual-fed/ })).toHaveCount(2);
  await rack.getByRole('button', { name: /Exit 7/ }).click();
  await expect(panel.getByRole('region', { name: 'Node', exact: true })).toContainText(/UPS power failure.*°C/);

  await showPanel(window, 'Signal');
  await panel.getByRole('button', { name: 'Pin an attribute' }).click();
  await answer(window, 'Pin an attribute', { Attribute: 'CTM' });
  const pinned = panel.getByRole('button', { name: /°C/ });
  await pinned.click();
  await panel.getByRole('button', { name: 'Unpin' }).click();
  await expect(pinned).toBeHidden();

  await typeInTerminal(window, 'GET');
  await expect(window.getByRole('region', { name: 'Status' })).toContainText(/Paused: a line is half typed.*ago/);
  await showPanel(window, 'Alarms', 'Log');
  await expect(panel).toContainText('Not read yet: a line is half typed.');
});

test('a value that cannot be read is unknown, with the reason at hand', async ({ window }) => {
  await openSimulator(window, 'axell');
  await makeHappen(window, 'Take an attribute out', { Attribute: 'CTM' });
  await commandBar(window).send('GET CTM');
  await window.locator('dl > div', { hasText: 'Temperature' }).getByRole('button', { name: 'Unknown' }).click();
  await expect(window.getByRole('dialog', { name: 'Temperature' })).toContainText(/error|unknown|not/i);
});

test("markup in a device's text stays text", async ({ window }) => {
  const markup = '<img src=x><b>A</b>';
  await openSimulator(window, 'axell');
  const bar = commandBar(window);
  await bar.send(`SET TAG ${markup}`);
  await expect(bar.note).toContainText('accepted');
  await bar.send('GET TAG');
  await expect(bar.note).toContainText(`: ${markup}`);
  await expect(window.getByRole('heading', { level: 1 })).toContainText(markup);
  await window.getByRole('tab', { name: 'Traffic' }).click();
  await window.getByLabel('Show', { exact: true }).selectOption('typed');
  await expect(window.getByRole('grid', { name: 'Traffic' }).getByRole('row')).toHaveText([
    /Time/,
    /SET TAG <img/,
    /GET TAG<img/,
  ]);
  for (const name of ['Overview', 'Nodes', 'Firmware']) {
    await expect(await showPanel(window, name)).toContainText(markup);
    await expect(window.locator('main img, main b')).toHaveCount(0);
  }
});

test('aiming holds the peak, and its tone follows the signal', async ({ window, simulate }) => {
  await window.evaluate(`{
    const { setTargetAtTime } = AudioParam.prototype;
    window.pitches = [];
    AudioParam.prototype.setTargetAtTime = function (value, ...rest) {
      if (value > 1) pitches.push(value);
      return setTargetAtTime.call(this, value, ...rest);
    };
  }`);
  const modem = await simulate('3gpp');
  await modem.control('signal rsrpDbm=-70');
  await connect(window, modem.target, '3gpp');
  const panel = await showPanel(window, 'Signal');
  await expect(panel.getByRole('img', { name: 'Plot of RSRP' }).locator('canvas')).toBeVisible();
  await panel.getByRole('button', { name: 'Aim' }).click();
  const [now, peak] = [window.getByTestId('now'), window.getByTestId('peak')];
  await expect(now).toHaveText(/^-\d\d dBm$/);
  await window.getByRole('button', { name: 'Tone' }).click();

  await expect.poll(() => window.evaluate('pitches.length')).toBeGreaterThan(0);

  await modem.control('signal rsrpDbm=-135');
  await expect(now).toHaveText(/^-1[234]\d dBm$/);
  await expect(peak).toHaveText(/^-\d\d dBm$/);
  await expect.poll(() => window.evaluate('pitches.at(-1) < pitches[0]')).toBe(true);
  await window.getByRole('button', { name: 'Reset the peak' }).click();
  await expect(peak).toHaveText(/^-1[234]\d dBm$/);
});

test('a mesh is drawn with its control node and graded links', async ({ window }) => {
  await openSimulator(window, 'mesh');
  const panel = await showPanel(window, 'Nodes');
  const graph = panel.getByRole('region', { name: 'Drawing of the network' });
  await expect(graph.getByRole('button')).toHaveCount(8);
  await expect(graph.locator('.graph-field line')).toHaveCount(7);
  await graph.getByRole('button', { name: /Control node/ }).click();
  await expect(graph).toContainText(/-\d+ dBm/);
  await expect(panel.getByRole('region', { name: 'Node', exact: true })).toContainText(
    /Link to This radio.*(Good|Excellent)/,
  );
});

test('a node that is chosen before its name is read stays chosen', async ({ window, simulate }) => {
  const site = await simulate('axell?login=no&lively=no&nodes=6&log=0', 9600);
  await connect(window, site.target, 'axell');
  const panel = await showPanel(window, 'Nodes', 'Table');
  await panel.getByRole('row').nth(7).click();
  await expect(window.getByRole('region', { name: 'Node', exact: true })).toContainText('North portal');
});
