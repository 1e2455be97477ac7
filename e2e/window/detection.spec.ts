import { connect, expect, test } from '../support/window';

test('Connect says what it is trying and can be cancelled, and with no answer leaves a terminal and advice', async ({
  window,
  simulate,
}) => {
  const converter = await simulate('cross');
  await converter.control('power state=off');
  await connect(window, converter.target);
  await expect(window.getByText(/Trying|Looking for a prompt/)).toBeVisible();
  await window.getByRole('button', { name: 'Cancel' }).click();

  await connect(window, converter.target);
  await expect(window.getByText(/Nothing answered.*null modem/s)).toBeVisible();
  await expect(window.getByRole('region', { name: 'Terminal screen' })).toBeVisible();
});
