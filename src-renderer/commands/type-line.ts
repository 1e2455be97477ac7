import { connectionApi } from '#shared/api/connection';
import { bytesOf } from '#shared/bytes';
import { hasControlCharacter } from '#shared/catalog/values';
import { pauseReason } from '#shared/exchange';
import { badInput, cancelled } from '#shared/problem';
import { ENTER_CODES, terminalSettingsOf } from '#shared/terminal';
import { api } from '../state/api';
import { scopeIn, useConsole } from '../state/console';

/** Types a command into the terminal. Anywhere but at the prompt, it would join a line or answer a question. */
export async function typeLine(connection: string, line: string): Promise<void> {
  const status = scopeIn(useConsole.getState(), connection)?.status;
  if (!status) throw cancelled();
  const obstacle = status.link.kind === 'open' ? pauseReason(status.stance) : 'not connected';
  if (obstacle) throw badInput(`Not sent: ${obstacle}.`, 'Use the terminal until the device is at its prompt.');
  if (hasControlCharacter(line) || /[^\x00-\xff]/.test(line)) {
    throw badInput('The line holds a character that the device cannot take.', 'Use plain quotes, dashes and letters.');
  }
  const bytes = bytesOf(line + ENTER_CODES[terminalSettingsOf(status.profile).enter]);
  await api(connectionApi.type, { connection, bytes });
}
