// The baseline: serialport piped into xterm through a WebSocket, with nothing between. Takes a port, prints its address.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { SerialPort } from 'serialport';
import { WebSocketServer } from 'ws';

const xterm = (file) => readFileSync(createRequire(import.meta.url).resolve(`@xterm/xterm/${file}`), 'utf8');
const page = `<!doctype html><meta charset="utf-8"><style>${xterm('css/xterm.css')}</style><body>
<script>${xterm('lib/xterm.js')}</script>
<script>
  const terminal = new Terminal({ cols: 170, rows: 40, fontSize: 13 });
  const socket = new WebSocket('ws://' + location.host);
  socket.binaryType = 'arraybuffer';
  socket.onopen = () => terminal.open(document.body);
  socket.onmessage = ({ data }) => terminal.write(new Uint8Array(data));
  terminal.onData((keys) => socket.send(keys));
</script>`;

const server = createServer((_request, response) => response.setHeader('Content-Type', 'text/html').end(page));
const port = new SerialPort({ path: process.argv[2], baudRate: 921_600 }, () =>
  server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`)),
);
new WebSocketServer({ server }).on('connection', (socket) => {
  port.on('data', (bytes) => socket.send(bytes));
  socket.on('message', (keys) => port.write(keys));
});
