import { connectionApi } from '#shared/api/connection';
import { bytesOf } from '#shared/bytes';
import { hasControlCharacter } from '#shared/catalog/values';
import { pauseReason } from '#shared/exchange';
import type { ConnectionStatus } from '#shared/model/connection';
import { badInput, cancelled } from '#shared/problem';
import { ENTER_CODES, terminalSettingsOf } from '#shared/terminal';
import { api } from '../state/api';
import { scopeIn, useConsole } from '../state/console';

/** Why no command can go now. */
export function obstacleOf({ link, stance }: ConnectionStatus): string | undefined {
  return link.kind === 'open' ? pauseReason(stance) : 'not connected';
}

/** Types a command into the terminal. Anywhere but at the prompt, it would join a line or answer a question. */
export async function typeLine(connection: string, line: string): Promise<void> {
  const status = scopeIn(useConsole.getState(), connection)?.status;
  if (!status) throw cancelled();
  const obstacle = obstacleOf(status);
  if (obstacle) throw badInput(`Not sent: ${obstacle}.`, 'Use the terminal until the device is at its prompt.');
  if (hasControlCharacter(line) || /[^\x00-\xff]/.test(line)) {
    throw badInput('The line holds a character that the device cannot take.', 'Use plain quotes, dashes and letters.');
  }
  const bytes = bytesOf(line + ENTER_CODES[terminalSettingsOf(status.profile).enter]);
  await api(connectionApi.type, { connection, bytes });
}
