import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fault } from '#shared/problem';
import { parseTarget } from './target';

test.each([
  ['COM3', { kind: 'serial', path: 'COM3' }],
  [' com12: ', { kind: 'serial', path: 'COM12' }],
  ['\\\\.\\COM10', { kind: 'serial', path: 'COM10' }],
  ['/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0', { kind: 'serial' }],
  ['tcp://10.0.0.5:4001/', { kind: 'tcp', host: '10.0.0.5', port: 4001 }],
  ['TELNET://omu-north', { kind: 'telnet', host: 'omu-north', port: 23 }],
  ['rfc2217://[fe80::1%eth0]:2217', { kind: 'rfc2217', host: 'fe80::1%eth0', port: 2217 }],
  ['ssh://avitec@192.168.1.253', { kind: 'ssh', user: 'avitec', host: '192.168.1.253', port: 22 }],
  ['sim:Axell', { kind: 'sim', name: 'axell' }],
])('%s', (text, target) => expect(parseTarget(text)).toMatchObject(target));

test.each([
  ['', /No port/],
  ['sim:', /no simulator/],
  ['tcp://host', /no port number/],
  ['tcp://host:70000', /1 to 65535/],
  ['telnet://host:x', /1 to 65535/],
  ['ssh://', /no usable host/],
  ['http://host', /no "http:\/\/" link/],
  ['192.168.1.253', /which protocol/],
  ['host:4001', /which protocol/],
  ['root@host', /not complete/],
  ['ssh://root:hunter2@host', /^An address may not hold a password\.$/],
])('"%s" is explained', (text, message) => expect(() => parseTarget(text)).toThrow(message));

test('any text is a target or bad input', () => {
  const pieces = fc.constantFrom('tcp://', 'ssh://', 'constructor://', 'sim:', '@', ':', '[', ']', '/', 'a', '22', ' ');
  const holds = (parts) => {
    try {
      return parseTarget(parts.join('')).kind.length > 0;
    } catch (error) {
      return error instanceof Fault && error.problem.kind === 'bad-input';
    }
  };
  fc.assert(fc.property(fc.array(pieces), holds), { seed: 1 });
});
