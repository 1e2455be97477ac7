import { audit } from '../support/axe';
import { answer, commandBar, openSimulator, showPanel } from '../support/panels';
import { expect, test } from '../support/window';

test('each finding gives its evidence, and leads to the fix on its own unit', async ({ window }) => {
  await openSimulator(window, 'axell');
  const panel = await showPanel(window, 'Check');
  await expect(panel).toContainText('It only reads');
  await commandBar(window).send('@1 SET ALA TEM 4 0 1 0 600 3');
  await answer(window, 'Send');
  await window.getByRole('button', { name: 'Can I leave?' }).click();
  await expect(panel.getByRole('alert')).toContainText('Not yet: 1 thing to put right');
  const findings = panel.getByRole('list', { name: 'Findings' }).getByRole('listitem');
  await expect(findings.first()).toContainText(/Major.*fibre link is poor.*GET RQL/s);
  await audit(window, 'Site check');

  await findings.filter({ hasText: 'sources are disabled' }).getByRole('button').click();
  await expect(panel.getByRole('radio', { name: 'Alarms' })).toBeChecked();
  await expect(panel.getByLabel('Unit', { exact: true })).toHaveValue('56FR');
});

test('a muted converter is found and mended, and the old result is not left standing', async ({ window }) => {
  await openSimulator(window, 'cross');
  await commandBar(window).send('{CM1}');
  await answer(window, 'Send');
  await window.getByRole('button', { name: 'Can I leave?' }).click();
  await window.getByRole('button', { name: /^Nodes, for .*RF output muted/ }).click();
  await window
    .getByRole('tabpanel', { name: /^Nodes/ })
    .getByRole('button', { name: /^Unmute/ })
    .click();
  await window
    .getByRole('dialog')
    .getByRole('button', { name: /^Unmute/ })
    .click();

  const panel = await showPanel(window, 'Check');
  await expect(panel).toContainText('The site has changed since this check');
  await panel.getByRole('button', { name: 'Check again' }).click();
  await expect(panel).toContainText('Yes: the check found nothing wrong.');
  await window.reload();
  await expect(panel).toContainText('Yes: the check found nothing wrong.');
});
