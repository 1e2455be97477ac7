import type { Page } from '@playwright/test';
import { audit } from '../support/axe';
import { answer, makeHappen, openSimulator } from '../support/panels';
import { Column } from '../support/walkthrough';
import { expect, terminalText, test, typeInTerminal } from '../support/window';

const PLAN = `Site;IP address;Netmask;Gateway;Alarm destination;APN;Attenuation (dB)
Tunnel North;10.20.4.11;255.255.255.0;10.20.4.1;10.20.0.6;;12
Quarry Road;;;;10.20.0.6;internet;25
Mill Lane;10.20.4;;;;;
`;

async function begin(window: Page, simulator: string, options = ''): Promise<Column> {
  await openSimulator(window, simulator, `lively=no&log=4${options}`);
  const column = new Column(window);
  // The terminal takes the focus when it has loaded, and would close a menu.
  await expect(window.getByRole('textbox', { name: 'Terminal input' })).toBeAttached();
  await column.show();
  await expect(column.button('Save a template')).toBeVisible();
  return column;
}

async function happen(window: Page, control: string): Promise<void> {
  await window.getByRole('button', { name: 'Simulate' }).click();
  await window.getByRole('menuitem', { name: control }).click();
}

/** Ends a watch that would go on for minutes. */
async function giveUp(column: Column, waitingFor: string): Promise<void> {
  await expect(column.result).toContainText(`Waiting until: ${waitingFor}`);
  await column.all.getByRole('button', { name: /^(Cancel|Stop)$/ }).click();
  await expect(column.result).toContainText(`Not met: ${waitingFor}`);
}

test('a fibre-fed system is installed from a site plan, beside a live terminal, and gets its report', async ({
  window,
}) => {
  test.slow();
  const column = await begin(window, 'axell', '&nodes=1');
  await column.choose('Fill in from a site plan', 'plan.csv', Buffer.from(PLAN));
  await expect(column.all).toContainText('10.20.4.11');
  await expect(column.all).toContainText(/Row 4.*IP address/);
  await audit(window, 'The list of walkthroughs', '.walkthrough');
  await column.start('Install a fibre-fed repeater system');
  await column.submit('Mount and ground the equipment');
  await expect(column.all.getByRole('img', { name: /Master to Repeater \(Fibre\)/ })).toBeVisible();
  await column.submit('Connect the RF and the fibres');
  await column.pass('Measure the base station’s level', { 'Level at the input': '4' });
  await column.pass('Name the site');
  await column.pass('Set the clock', {}, 'Set the clock from the laptop');
  await column.pass('Detect the repeaters');
  await column.pass('Add them', { 'Repeaters in the design': '3' });

  await makeHappen(window, 'Cut, degrade or mend a fibre', { Fibre: 'degrade', Node: '56FR' });
  await column.submit('Check the fibre links');
  await giveUp(column, 'Every link loses');
  await expect(column.result).toContainText(/Exit 7 \(56FR\): 82 %.*Clean both connectors/s);
  await audit(window, 'A failed step', '.walkthrough');
  await typeInTerminal(window, 'GET MDL\n');
  await expect.poll(() => terminalText(window)).toContain('OMU-M');
  await makeHappen(window, 'Cut, degrade or mend a fibre', { Fibre: 'mend', Node: '56FR' });
  await makeHappen(window, 'Clear an alarm', { Alarm: 'EX1', Node: '56FR' });
  await column.pass('Check the fibre links');

  await column.pass('Fill in the sheet');
  await column.pass('Set the master’s downlink attenuation', { 'Set up only this repeater': '8J77' });
  await column.at('Set up Repeater/Site Name (8J77)');
  await column.pass('Set up Repeater/Site Name (8J77)', { 'Identity: Tag': 'Exit 8' }, 'Send', 'Write');
  await column.pass('Compensate the uplink from', {}, 'Send');
  await column.pass('Set the master’s uplink attenuation');
  await column.submit('Say what is wired');
  await column.submit('Open the door');
  await expect(column.result).toContainText('Waiting until: The controller sees the door open');
  await makeHappen(window, 'Open or close the door', { Door: 'open' });
  await column.next();
  await makeHappen(window, 'Open or close the door', { Door: 'closed' });
  await column.pass('Close the door');
  await column.submit('Choose how alarms leave the site', { 'Alarms go by': 'ethernet' });
  await column.pass('Connect Ethernet');
  await expect(column.all.getByLabel('IP address')).toHaveValue('10.20.4.11');
  await column.pass('Give it its address', {}, 'Write');
  await column.pass('Name the element manager');
  await column.pass('Prove that a message gets through', {}, 'Send a heartbeat');
  await column.submit('Decide on accounts');
  await column.submit('Add an account', {
    User: 'night-shift',
    'New password': 'owl-4711',
    'New password again': 'owl-4711',
  });
  await answer(window, 'Continue', { Password: 'useradmin' });
  await column.next();
  await column.skip('Change the password of useradmin', 'The operator keeps it');
  await column.handOver();
  await audit(window, 'The steps of a run', '.walkthrough');

  await column.button('Report').click();
  await answer(window, 'Show the report');
  await window.getByRole('radio', { name: 'Whole report' }).click();
  const report = window.frameLocator('iframe[title=Report]');
  await expect(report.locator('body')).toContainText(/Check the fibre links.*99\.9 %.*The operator keeps it/s);
  await expect(report.getByRole('img', { name: 'Photograph the installation' })).toBeVisible();
  await expect(report.locator('body')).not.toContainText('owl-4711');
});

test('an off-air repeater is refused more gain than its isolation allows', async ({ window }) => {
  const column = await begin(window, 'axell-repeater');
  await column.choose('Fill in from a site plan', 'plan.csv', Buffer.from(PLAN.replace('Site', 'Standort')));
  const mapping = window.getByRole('dialog', { name: 'Columns of plan.csv' });
  await expect(mapping).toContainText('there is no column Site');
  await mapping.getByLabel('Read Standort as').selectOption('Site');
  await expect(mapping).toContainText('2 sites are read, and 1 row has a mistake.');
  await mapping.getByRole('button', { name: 'Use the plan' }).click();
  await expect(column.all).toContainText('internet');
  await column.start('Install an off-air repeater');
  await column.pass('Mute the repeater', {}, 'Write');
  await column.submit('Mount, ground and cable it');
  await column.pass('Name the site');
  await column.pass('Set the clock', {}, 'Set the clock from the laptop');
  await column.submit('Aim the donor antenna');
  await column.pass('Check the donor level', { 'Lowest level in the design': '-70' });
  await column.submit('Measure the isolation', { 'Measured isolation': '72,0' });
  await column.submit('Choose the gain', { 'Full gain': '85' });
  await expect(column.result).toContainText(/Not met: The downlink gain keeps its margin.*60 dB.*at most 57 dB/s);
  await column.pass('Choose the gain', { 'Downlink attenuation': '28', 'Uplink attenuation': '28' });
  await column.pass('Write the attenuation', {}, 'Write');
  await column.pass('Put it on the air', {}, 'Write');
  await column.submit('Say what is wired', { 'A door switch': 'no' });
  await column.submit('Choose how alarms leave the site', { 'Alarms go by': 'gprs' });
  await column.pass('Fit the SIM');
  await column.pass('Attach to GPRS', { 'Destination 1: Port': '23' }, 'Apply and restart GPRS');
  await column.pass('Prove that a message gets through', {}, 'Send a heartbeat');
  await column.submit('Decide on accounts', { 'Add an account': 'no', 'Change the password of useradmin': 'no' });
  await column.handOver();
});

test('a test SMS is seen to arrive on a second connection, once its number is right', async ({ window }) => {
  await openSimulator(window, '3gpp');
  const column = await begin(window, 'axell-repeater');
  await column.start('Set up alarm reporting');
  await column.submit('Choose how alarms leave the site', { 'Alarms go by': 'sms' });
  await column.pass('Fit the SIM');
  const phone = { 'It is connected in a second tab': 'yes', 'SMS centre': '+447700900000' };
  await column.pass('Name the phone', { ...phone, 'Phone number': '+447700900124' });
  await column.submit('Prove that a message gets through', {}, 'Send a heartbeat');
  await giveUp(column, 'The SMS has arrived on the phone');

  await column.button('Steps').click();
  await column.all.getByRole('button', { name: 'Name the phone' }).click();
  await column.submit('Name the phone', { 'Phone number': '+447700900123' });
  await expect(column.result).toContainText('+447700900124 → +447700900123');
  await column.next();
  await column.submit('Prove that a message gets through', {}, 'Send a heartbeat');
  await expect(column.result).toContainText(/\+447700900334: 02-01-0077 \d+ STATE/);
  await column.next();
  await column.pass('Back up the settings');
  await expect(column.all).toContainText('Finished:');
});

test('a module is replaced, with the run put aside and resumed on the way', async ({ window }) => {
  const column = await begin(window, 'axell', '&nodes=1');
  await column.start('Replace a module or a controller');
  await column.submit('Say what is being replaced', { 'The job': 'module' });
  await column.pass('Back up the settings');
  await column.submit('Identify both modules', { 'The module that comes out': '4711' });
  await column.at('Swap the module');
  await column.button('Steps').click();
  await column.button('Put aside').click();
  await makeHappen(window, 'Swap a hardware module', { 'Module taken out': '4711', 'Module put in': '56AR' });
  await column.start('Replace a module or a controller', 'Resume');
  await column.submit('Swap the module');
  await column.pass('Tell the controller', { 'New serial number': '56AR' }, 'Replace');
  await column.submit('Check the levels');
  await column.skip('Photograph the installation', 'No cameras on this site');
  await column.pass('Back up the settings');
  await column.submit('Can I leave?');
  await expect(column.result).toContainText(/Not met: Nothing is left to put right.*not added/s);
  await typeInTerminal(window, 'ACT NODE ADD ALL\n');
  await column.pass('Can I leave?');
  await expect(column.all).toContainText(/Finished:.*1 skipped.*No cameras on this site/s);
});

test('a modem comes online once its signal and its APN are right', async ({ window }) => {
  const column = await begin(window, 'sequans');
  await makeHappen(window, 'Lock the SIM', {});
  await column.start('Bring a cellular modem online');
  await column.submit('Fit the antenna and the SIM');
  await column.pass('Check the SIM');
  await column.pass('Enter the PIN', { PIN: '1234' });
  await column.pass('Register');
  await makeHappen(window, 'Set the signal level', { RSRP: '-118' });
  await column.submit('Place the antenna');
  await giveUp(column, 'The signal is fair or better');
  await makeHappen(window, 'Set the signal level', { RSRP: '-85' });
  await column.pass('Place the antenna');
  await column.submit('Choose the data context');
  await column.submit('Set the APN and connect', { APN: 'wrong' }, 'Set APN');
  await expect(column.result).toContainText('Failed');
  await column.pass('Set the APN and connect', { APN: 'internet' }, 'Set APN');
  await column.skip('Reach a server', 'The server is not up yet');
  await column.submit('Decide on a test SMS');
  await column.handOver();
});

test('a new radio joins its mesh, and is moved until it hears enough neighbours', async ({ window }) => {
  const column = await begin(window, 'mesh');
  await happen(window, 'Make this a new radio');
  await column.start('Join a radio to a mesh');
  await column.submit('Fit both antennas');
  await column.pass('Give it its address');
  const channel = {
    'Stored channel: Frequency': '1430',
    'Stored channel: Bandwidth': '3',
    'Stored channel: Power': '23',
  };
  await column.pass('Join the mesh', { ...channel, 'Encryption: Key': '30313233FBFA' }, 'Write', 'Restart the radio');
  await column.submit('Check its neighbours', { 'Neighbours in the design': '6' });
  await giveUp(column, 'It hears enough neighbours');
  await happen(window, 'Bring every node within one hop');
  await column.pass('Check its neighbours');
  await column.handOver();
});

test('a converter is commissioned once its reference is connected', async ({ window }) => {
  const column = await begin(window, 'cross');
  const reference = 'Connect or pull the external 10 MHz reference';
  await makeHappen(window, reference, { State: 'off' });
  await column.start('Commission a converter');
  await column.pass('Mute the output', {}, 'Write');
  await column.submit('Ground and cable it');
  await column.pass('Set the frequency', { Frequency: '2150' });
  await column.submit('Choose the reference');
  await giveUp(column, 'The external reference is in use');
  await makeHappen(window, reference, { State: 'on' });
  await column.button('Check again').click();
  await column.next();
  await column.pass('Set the gain', { 'Output: Gain': '12.5' });
  await column.pass('Switch the output on', {}, 'Write');
  await column.handOver();
});
