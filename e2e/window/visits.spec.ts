import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { audit } from '../support/axe';
import { answer, makeHappen, openSimulator, showPanel } from '../support/panels';
import { saved } from '../support/saved';
import { connect, expect, test } from '../support/window';

const NOTE = 'Hinge is <b>loose</b> & squeaks';

async function fromRecordingMenu(window: Page, item: string): Promise<void> {
  await window.getByRole('button', { name: 'Recording' }).click();
  await window.getByRole('menuitem', { name: item }).click();
}

test('a visit is noted, compared, found again, replayed, exported, deleted and brought back', async ({ window }) => {
  await openSimulator(window, 'axell', 'lively=no&nodes=4&log=20');
  const live = await showPanel(window, 'Alarms');
  await expect(live.getByText('UPS power failure').first()).toBeVisible();
  await fromRecordingMenu(window, 'Add a note');
  await answer(window, 'Add', { Note: NOTE });
  await makeHappen(window, 'Raise an alarm', { Alarm: 'DOO', Node: '2' });
  await expect(
    live.getByRole('listitem').filter({ hasText: /Door open.*Platform 1|Platform 1.*Door open/ }),
  ).toBeVisible();
  await window.keyboard.press('Alt+Shift+W');

  await openSimulator(window, 'axell', 'lively=no&nodes=4&log=20');
  await expect((await showPanel(window, 'Alarms')).getByText('UPS power failure').first()).toBeVisible();
  await fromRecordingMenu(window, 'Compare with another visit');
  await expect(window.getByRole('row', { name: /Platform 1.*Door open.*Not open/ })).toBeVisible();
  await audit(window, 'comparison', 'dialog');
  await window.keyboard.press('Escape');

  await fromRecordingMenu(window, 'Past visits');
  const rows = window.getByRole('grid', { name: 'Visits' }).getByRole('row', { name: /Tunnel North/ });
  await expect(rows).toHaveCount(2);
  await window.getByRole('searchbox').fill('hinge');
  await expect(rows).toHaveCount(1);
  await rows.click();
  await expect(window.getByRole('list', { name: 'Notes' })).toContainText(NOTE);
  await audit(window, 'list of visits');
  const zip = readFileSync(await saved(window, window.getByRole('button', { name: 'Export as zip' })));
  await window.getByRole('button', { name: 'Delete…' }).click();
  await answer(window, 'Delete');
  await expect(window.getByText('No visit holds those words')).toBeVisible();

  const chooser = window.waitForEvent('filechooser');
  await window.getByRole('button', { name: 'Open a zip' }).click();
  await (await chooser).setFiles({ name: 'visit.zip', mimeType: 'application/zip', buffer: zip });
  await window.getByRole('region', { name: 'Visit', exact: true }).getByRole('button', { name: 'Replay' }).click();

  const panels = window.getByRole('region', { name: 'Recorded panels' });
  const door = panels.getByRole('listitem').filter({ hasText: 'Door open' }).filter({ hasText: 'Platform 1' });
  await panels.getByRole('tab', { name: /^Alarms/ }).click();
  await expect(door).toBeVisible();
  await expect(panels.getByRole('button', { name: /Acknowledge/ })).toHaveCount(0);
  await audit(window, 'replay');
  const slider = window.getByRole('slider', { name: 'Moment shown' });
  await slider.press('Home');
  await expect(panels.getByText('it had not been read by then')).toBeVisible();
  await window.getByRole('row', { name: /Alarm raised Door open/ }).click();
  await expect(door).toBeVisible();
  await slider.press('End');
  for (const tab of ['Overview', 'Nodes', 'Firmware', 'Signal']) {
    await panels.getByRole('tab', { name: tab }).click();
    await expect(panels.getByRole('tabpanel', { name: tab })).toContainText(
      tab === 'Overview' ? 'Tunnel North' : 'Platform',
    );
  }
  const record = window.getByRole('region', { name: 'Record', exact: true });
  await record.getByRole('tab', { name: 'Traffic' }).click();
  await expect(record.getByRole('row', { name: /GET/ }).first()).toBeVisible();
  await record.getByRole('tab', { name: 'Capture' }).click();
  await expect(record.getByRole('region', { name: 'Received text' })).toContainText('AXELL WIRELESS>');
});

test('the report is previewed, printed and saved, and a simulator on a cable is marked in it', async ({
  window,
  simulate,
}) => {
  await connect(window, (await simulate('3gpp')).target, '3gpp');
  await expect(window.getByText('Panels live')).toBeVisible();
  await fromRecordingMenu(window, 'Make the report');
  await answer(window, 'Show the report', { Site: '<i>Depot</i> 4', Technician: 'Åsa' });

  const report = window.frameLocator('iframe[title="Report"]');
  await expect(report.getByRole('heading', { level: 1 })).toHaveText('<i>Depot</i> 4');
  await expect(report.getByText('SIMULATED DEVICE')).toBeVisible();
  await audit(window, 'report', 'dialog');

  await window.getByRole('button', { name: 'Sign as technician' }).click();
  const pad = window.getByRole('img', { name: 'Signature' });
  await pad.dragTo(pad, { sourcePosition: { x: 20, y: 20 }, targetPosition: { x: 200, y: 80 } });
  await window.getByRole('button', { name: 'Sign', exact: true }).click();
  await expect(report.getByRole('img', { name: 'Signature' })).toBeVisible();
  expect(readFileSync(await saved(window, window.getByRole('button', { name: 'Save as HTML' })), 'utf8')).toMatch(
    /^<!doctype html>.*Åsa/s,
  );

  // Under Electron the system's own dialog would open, which nothing here can close.
  if (process.env.CRAFTPORT_E2E === 'electron') return;
  const frame = window.locator('iframe[title="Report"]');
  await frame.evaluate((element) =>
    element.contentWindow?.addEventListener('beforeprint', () => element.setAttribute('data-printed', '')),
  );
  await window.getByRole('button', { name: 'Print, or save as PDF' }).click();
  await expect(frame).toHaveAttribute('data-printed');
});

test('a visit that cannot be stored says so, and the connection goes on', async ({ window, home }) => {
  writeFileSync(join(home, 'visits'), '');
  await openSimulator(window, '3gpp');
  await expect(window.getByRole('button', { name: 'Not recording' })).toBeVisible();
  await expect(window.getByRole('alert')).toContainText('a file stands where its folder should be');
});
