import { readFileSync } from 'node:fs';
import { saved } from '../support/saved';
import { connect, expect, terminalText, test, typeInTerminal } from '../support/window';

const CARD = 'BEGIN:VCARD\r\nVERSION:2.1\r\nN:<b>Book</b>;Sven\r\nTEL:+4646123123\r\nEND:VCARD\r\n';

test("a multiplexed phone's files are shown, sent and saved beside a half-typed line", async ({ window }) => {
  await window.getByText('Dial-up and multiplexer').click();
  await window.getByLabel('a channel of their own').check();
  await connect(window, 'sim:sony-ericsson?lively=no');
  await expect(window.getByText('Multiplexed')).toBeVisible();
  await typeInTerminal(window, 'AT+CG');
  await window.getByRole('tab', { name: 'Files' }).click();
  const press = (name: string) => window.getByRole('button', { name, exact: true }).click();
  const contacts = window.getByRole('table', { name: 'Contacts' });
  await press('telecom/pb.vcf');
  await expect(contacts).toContainText('Łucja Wójcik');

  const [chooser] = await Promise.all([window.waitForEvent('filechooser'), press('Send a file as telecom/pb.vcf')]);
  await chooser.setFiles({ name: 'book.vcf', mimeType: 'text/vcard', buffer: Buffer.from(CARD) });
  await window.getByRole('dialog').getByRole('button', { name: 'Replace' }).click();
  await expect(window.getByText('telecom/pb.vcf reads back as it was sent.')).toBeVisible();
  await press('telecom/pb.vcf');
  await expect(contacts).toContainText('Sven <b>Book</b>');
  const copy = await saved(window, window.getByRole('button', { name: 'Save', exact: true }));
  expect(readFileSync(copy, 'latin1')).toBe(CARD);

  await typeInTerminal(window, 'MI\n');
  await expect.poll(() => terminalText(window)).toMatch(/AT\+CGMI\s+Sony Ericsson/);
});
