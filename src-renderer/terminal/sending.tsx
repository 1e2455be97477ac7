// Text and files on their way to the device as if typed.

import { MAX_SEND_BYTES, MAX_TEXT_BYTES, terminalApi } from '#shared/api/terminal';
import type { Catalog } from '#shared/catalog/types';
import { encodeLines } from '#shared/encodings';
import { badInput } from '#shared/problem';
import type { Pace } from '#shared/profile';
import { straighten, terminalSettingsOf } from '#shared/terminal';
import { api } from '../state/api';
import { chooseFile, uploadFile } from '../state/files';
import { openDialog } from '../ui/ask';
import { screens, statusOf } from './screens';
import { SendDialog } from './send-dialog';
import { typesTogether } from './together';

/** More than this would overrun a small device's input even without a line end. */
const SHORT_PASTE = 500;

export async function paste(connection: string, clipboard: string): Promise<void> {
  const text = clipboard.replace(/\r\n?/g, '\n');
  if (text.length > MAX_TEXT_BYTES) throw tooLarge('The text on the clipboard');
  const plain = text.length <= SHORT_PASTE && !/\p{Cc}/u.test(text) && straighten(text) === text;
  const slow = terminalSettingsOf(statusOf(connection).profile).pacing === 'character';
  const title = typesTogether(connection) ? `Paste into ${statusOf(connection).title} only` : 'Paste';
  if (!plain || slow) await review(connection, title, text);
  else if (text) await screens.get(connection)?.type(text);
}

export async function sendFile(connection: string): Promise<void> {
  const file = await chooseFile();
  if (!file) return;
  if (file.size > MAX_SEND_BYTES) {
    throw badInput(`${file.name} is larger than the limit of 16 MB.`, 'Send it by ZMODEM, or split it.');
  }
  // What is not text, or is too long to look through, can still go byte for byte.
  await review(connection, `Send ${file.name}`, await readText(file).catch(() => null), file);
}

/** The family's catalog, at once: the device's own additions would have to wait for the line. */
export function familyCatalog(connection: string): Promise<Catalog> {
  return api(terminalApi.catalog, { connection });
}

export async function readText(file: File): Promise<string> {
  if (file.size > MAX_TEXT_BYTES) throw tooLarge(file.name);
  return api(terminalApi.decodeText, { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
}

async function review(connection: string, title: string, text: string | null, file?: File): Promise<void> {
  const settings = terminalSettingsOf(statusOf(connection).profile);
  const catalog = await familyCatalog(connection);
  const send = async (what: string | File, pace: Pace): Promise<void> => {
    const content = typeof what === 'string' ? encodeLines(what, settings) : await uploadFile(what);
    if (content instanceof Uint8Array && content.length > MAX_TEXT_BYTES) throw tooLarge('The text');
    await api(terminalApi.send, { connection, title, content, pace });
    if (typeof what === 'string') await api(terminalApi.configure, { connection, settings: pace });
  };
  await openDialog((close) => (
    <SendDialog {...{ title, text, file, catalog }} pace={settings} onSend={send} onClose={close} />
  ));
}

export function tooLarge(what: string): Error {
  return badInput(
    `${what} is larger than the limit of ${MAX_TEXT_BYTES / 1024} kB.`,
    'Split it, or send it as a file.',
  );
}
