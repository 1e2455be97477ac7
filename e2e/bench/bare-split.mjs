// The least that reading a log can be: split it into exchanges, and print each as a line of JSON.
import { readFileSync } from 'node:fs';

let exchange;
for (const line of readFileSync(process.argv[2], 'utf8').split('\r\n')) {
  if (line.startsWith('AT') || line.startsWith('AXELL')) {
    if (exchange) process.stdout.write(`${JSON.stringify(exchange)}\n`);
    exchange = { command: line, lines: [] };
  } else if (line !== '') exchange?.lines.push(line);
}
process.stdout.write(`${JSON.stringify(exchange)}\n`);
