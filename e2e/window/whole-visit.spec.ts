import { audit } from '../support/axe';
import { answer, commandBar, showPanel } from '../support/panels';
import { connect, expect, test } from '../support/window';

test('a whole visit: connect, check, mend, check again, report', async ({ window, simulate }) => {
  await connect(window, (await simulate('cross?lively=no', 9600)).target, 'cross');
  await expect(window.getByText('Panels live')).toBeVisible();
  await commandBar(window).send('{CE1}');
  await expect(window.getByRole('dialog')).toContainText('loses lock');
  await window.keyboard.press('Escape');
  await commandBar(window).send('{CM1}');
  await answer(window, 'Send');

  await window.getByRole('button', { name: 'Can I leave?' }).click();
  const panel = window.getByRole('tabpanel', { name: /^Check/ });
  await expect(panel).toContainText('Not yet: 1 thing to put right');
  await expect(panel.getByRole('listitem').filter({ hasText: 'The RF output is on' })).toContainText(/^Failed/);
  await audit(window, 'claims');

  await panel.getByRole('button', { name: /^Nodes, for/ }).click();
  await window
    .getByRole('tabpanel', { name: /^Nodes/ })
    .getByRole('button', { name: /^Unmute/ })
    .click();
  await window
    .getByRole('dialog')
    .getByRole('button', { name: /^Unmute/ })
    .click();
  await expect(window.getByRole('status').filter({ hasText: /^Verified\./ })).toBeVisible();

  await showPanel(window, 'Check');
  await panel.getByRole('button', { name: 'Check again' }).click();
  await expect(panel).toContainText('Yes: the check found nothing wrong.');
  await expect(panel.getByRole('listitem').filter({ hasText: 'The RF output is on' })).toContainText(/^Proved.*\{SM\}/);

  await window.getByRole('button', { name: 'Recording' }).click();
  await window.getByRole('menuitem', { name: 'Make the report' }).click();
  await answer(window, 'Show the report', { Technician: 'Åsa' });
  const report = window.frameLocator('iframe[title="Report"]').locator('main');
  await expect(report).toContainText(/Site certificate.*Passed.*claims held/s);
  await window.getByRole('radio', { name: 'Whole report' }).click();
  await expect(report).toContainText(
    /Can I leave\? Yes.*What was proved.*Proved\s*The RF output is on.*Unmute.*Verified/s,
  );
});
