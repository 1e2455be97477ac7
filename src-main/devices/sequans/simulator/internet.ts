// The hosts that a simulated modem can reach. No packet leaves the program.

export interface Page {
  status: number;
  body: string;
}

export const ROUND_TRIP_MS = 400;

/** Names under `.invalid`, and addresses in 192.0.2.0/24, never answer. */
export function resolve(host: string): string | undefined {
  if (host === '' || /\.invalid$|^192\.0\.2\./i.test(host)) return undefined;
  return /^[\d.]+$/.test(host) ? host : '203.0.113.10';
}

/** `/status/503` answers with that status; every other path has a page. */
export function serve(path: string): Page {
  const status = Number(/^\/status\/([1-5]\d\d)$/.exec(path)?.[1] ?? 200);
  return { status, body: `<html>\r\n<body>Simulated server: ${status}</body>\r\n</html>` };
}

/** Port 80 speaks HTTP, and every other port echoes. */
export function answerOn(port: number, data: string): string {
  if (port !== 80) return data;
  const [, method, path] = /^(GET|HEAD|POST) (\S+)/.exec(data) ?? [];
  if (!path) return '';
  const { status, body } = serve(path);
  const head = `HTTP/1.1 ${status} ${status === 200 ? 'OK' : 'Status'}\r\nContent-Type: text/html\r\nContent-Length: ${body.length}\r\n\r\n`;
  return method === 'HEAD' ? head : head + body;
}
