import { BrowserWindow, session } from 'electron';
import pLimit from 'p-limit';
import { SCHEME } from './pages';

const ADDRESS = `${SCHEME}://report/`;

/** The session has one handler for the scheme. */
const inTurn = pLimit(1);

/** Prints a page in a hidden window that runs no script, and in a session that can fetch nothing else. */
export function toPdf(page: Uint8Array): Promise<Uint8Array> {
  return inTurn(async () => {
    const apart = session.fromPartition('report');
    apart.setSpellCheckerEnabled(false);
    apart.webRequest.onBeforeRequest(({ url }, answer) =>
      answer({ cancel: url !== ADDRESS && !url.startsWith('data:') }),
    );
    // Served, since a report with photos is too long for a data: address.
    const headers = { 'Content-Type': 'text/html; charset=utf-8' };
    apart.protocol.handle(SCHEME, () => new Response(new Uint8Array(page), { headers }));
    const window = new BrowserWindow({
      show: false,
      webPreferences: { session: apart, sandbox: true, javascript: false },
    });
    try {
      await window.loadURL(ADDRESS);
      return await window.webContents.printToPDF({ pageSize: 'A4', preferCSSPageSize: true, printBackground: true });
    } finally {
      window.destroy();
      apart.protocol.unhandle(SCHEME);
    }
  });
}
