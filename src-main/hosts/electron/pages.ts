// The window's files come from a scheme of our own, and the window gets nothing else.
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { protocol, type Session } from 'electron';

export const SCHEME = 'app';
export const ORIGIN = `${SCHEME}://craftport`;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};
const PERMISSIONS = ['clipboard-read', 'clipboard-sanitized-write'];
/** The page's own policy, which both hosts share, allows the browser host's socket. Both policies apply. */
const POLICY = "connect-src 'self'; frame-ancestors 'none'";

export const isOurs = (url: string | undefined): boolean => url === ORIGIN || url?.startsWith(`${ORIGIN}/`) === true;

/** Only before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
}

export function servePages(session: Session, folder: string): void {
  session.protocol.handle(SCHEME, async ({ url }) => {
    // The bundler's names need no decoding, and with none of them a path cannot leave the folder.
    const name = /^\/((?:[\w-]+\/)*[\w-][\w.-]*)$/.exec(new URL(url).pathname)?.[1];
    const type = name && isOurs(url) ? TYPES[extname(name)] : undefined;
    const content = name && type && (await readFile(join(folder, name)).catch(() => undefined));
    if (!type || !content) return new Response(null, { status: 404 });
    return new Response(new Uint8Array(content), {
      headers: { 'Content-Type': type, 'Content-Security-Policy': POLICY },
    });
  });

  session.setPermissionCheckHandler(
    (_contents, permission, origin) => PERMISSIONS.includes(permission) && isOurs(origin),
  );
  session.setPermissionRequestHandler((_contents, permission, answer, { requestingUrl }) =>
    answer(PERMISSIONS.includes(permission) && isOurs(requestingUrl)),
  );
  // The spell checker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
  const network = { urls: ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'] };
  session.webRequest.onBeforeRequest(network, (_details, answer) => answer({ cancel: true }));
}
