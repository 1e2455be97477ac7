import type { Locator, Page } from '@playwright/test';
import { audit } from '../support/axe';
import { makeHappen, openSimulator, showPanel } from '../support/panels';
import { Column } from '../support/walkthrough';
import { expect, test } from '../support/window';

/** The system's file chooser takes one click on the file and one on Open, which the page never sees. */
const CHOOSER_CLICKS = 2;
/** A simulator's cable is paced, and these specs count clicks, not seconds. */
const FASTEST_BAUD = 921_600;

/** A rack's row, then one for each node, by position. */
function planFor(nodes: number): Buffer {
  const racks = Array.from({ length: Math.ceil(nodes / 6) }, (_, at) => `Rack ${at + 1},,15,12,`);
  const rows = Array.from(
    { length: nodes },
    (_, at) => `${Math.floor(at / 6) + 1}:${(at % 6) + 1},Adit ${at + 1},7,8,-32`,
  );
  return Buffer.from(['Position,Name,DL att. (dB),UL att. (dB),Planned pilot level', ...racks, ...rows].join('\n'));
}

/** Every click and key press that reaches the page while `work` runs. */
async function effortOf(window: Page, work: () => Promise<void>): Promise<number> {
  const counter = await window.evaluateHandle(() => {
    const seen = { count: 0 };
    for (const type of ['pointerdown', 'keydown']) addEventListener(type, () => seen.count++, true);
    return seen;
  });
  await work();
  return counter.evaluate(({ count }) => count);
}

async function fillFromPlan(window: Page, nodes: number): Promise<void> {
  const button = window.getByRole('button', { name: 'Fill from a file' });
  const [chooser] = await Promise.all([window.waitForEvent('filechooser'), button.click()]);
  await chooser.setFiles({ name: 'plan.csv', buffer: planFor(nodes), mimeType: 'text/csv' });
  await expect(window.getByText(/^plan\.csv gives/)).toBeVisible();
}

async function openSite(window: Page, nodes: number): Promise<void> {
  await openSimulator(window, 'axell', `lively=no&log=4&nodes=${nodes}`, FASTEST_BAUD);
  // The terminal takes the focus when it has loaded, and would close a menu.
  await expect(window.getByRole('textbox', { name: 'Terminal input' })).toBeAttached();
  if (nodes >= 4) await makeHappen(window, 'Cut, degrade or mend a fibre', { Fibre: 'mend', Node: '5TTR' });
}

const rowOf = (window: Page, serial: string): Locator =>
  window.getByRole('grid').getByRole('row').filter({ hasText: serial });

test('a plan for 24 nodes takes at most 15 clicks and keys, and the grid edits like a spreadsheet', async ({
  window,
}) => {
  test.slow();
  await openSite(window, 24);
  const effort = await effortOf(window, async () => {
    const panel = await showPanel(window, 'Sheet');
    await fillFromPlan(window, 24);
    await panel.getByRole('button', { name: 'Compensate all' }).click();
    // 23 nodes have three settings and two fibres each, 4 racks have two settings, and one node is on standby.
    await expect(window.getByRole('dialog')).toContainText('123 changes on 27 units');
    await window.getByRole('dialog').getByRole('button', { name: 'Apply' }).click();
    // Unlike `expect`, this takes no snapshot of the whole grid each time that it looks.
    await panel.getByText('Verified. 123 changes on 27 units made.').waitFor({ timeout: 60_000 });
  });
  expect(effort + CHOOSER_CLICKS).toBeLessThanOrEqual(15);
  await expect(rowOf(window, '9C14')).toContainText(/Adit 24.*7.*8.*-32.*Proved/, { timeout: 30_000 });

  const [first, second, third] = ['56FR', '624T', '624Q'].map((serial) => rowOf(window, serial));
  const press = async (...keys: string[]): Promise<void> => {
    for (const key of keys) await window.keyboard.press(key);
  };
  await first.getByText('Adit 1').click();
  await press('ArrowRight', '1', '1', 'Enter', 'ArrowUp', 'Shift+ArrowDown', 'Shift+ArrowDown', 'ControlOrMeta+d');
  await expect(third.locator('ins')).toHaveText('11');
  await press('ControlOrMeta+z');
  await expect(window.getByRole('grid').locator('ins')).toHaveText(['11']);
  await press('ControlOrMeta+c', 'ArrowDown', 'ArrowRight', 'ControlOrMeta+v');
  await expect(second.locator('ins')).toHaveText('11');
  await expect(third.locator('ins')).toHaveText('7');
  await press('x', 'Enter');
  await expect(second.getByRole('img', { name: 'Mistake' })).toBeVisible();
  await audit(window, 'The sheet', '.sheet');
});

test('the whole walkthrough takes no more clicks and keys for 24 nodes than for 4', async ({ window }) => {
  test.setTimeout(600_000);
  const column = new Column(window);
  const commission = async (nodes: number): Promise<number> => {
    // Two more are plugged in, for the walkthrough to detect.
    await openSite(window, nodes - 2);
    await makeHappen(window, 'Clear an alarm', { Alarm: 'EX1', Node: '56FR' });
    const effort = await effortOf(window, async () => {
      await column.show();
      await column.start('Install a fibre-fed repeater system', /^Start/);
      await column.submit('Mount and ground the equipment');
      await column.submit('Connect the RF and the fibres');
      await column.pass('Measure the base station’s level', { 'Level at the input': '4' });
      await column.pass('Name the site');
      await column.pass('Set the clock', { 'Set it from the laptop': 'no' });
      await column.pass('Detect the repeaters');
      await column.pass('Add them', { 'Repeaters in the design': String(nodes) });
      await column.pass('Check the fibre links');
      await column.at('Fill in the sheet');
      await fillFromPlan(window, nodes);
      await column.submit('Fill in the sheet', {}, 'Apply');
      await column.button('Next').or(column.button('Apply again')).waitFor({ timeout: 240_000 });
      await column.next();
      await column.submit('Say what is wired', { 'A door switch': 'no' });
      await column.submit('Choose how alarms leave the site', { 'Alarms go by': 'ethernet' });
      await column.pass('Connect Ethernet');
      await column.pass('Give it its address');
      await column.pass('Name the element manager');
      await column.pass('Prove that a message gets through', {}, 'Send a heartbeat');
      await column.submit('Decide on accounts', { 'Add an account': 'no', 'Change the password of useradmin': 'no' });
      await column.handOver();
    });
    await column.button('Close').last().click();
    return effort;
  };
  const few = await commission(4);
  expect(await commission(24)).toBeLessThanOrEqual(few);
});
