import { generateKeyPairSync, getDiffieHellman, sign } from 'node:crypto';
import { expect, test } from 'vitest';
import { DiffieHellman, primeOf, verify } from './ssh-crypto';

test.each(['modp2', 'modp14', 'modp15', 'modp16', 'modp17', 'modp18'])("%s is OpenSSL's prime", (group) => {
  expect(primeOf(group).toString(16)).toBe(getDiffieHellman(group).getPrime('hex'));
});

test('both ends of an exchange reach one secret, and a value that would fix it is refused', () => {
  const [ours, theirs] = [new DiffieHellman(primeOf('modp2'), 2n), getDiffieHellman('modp2')];
  const secret = ours.computeSecret(theirs.generateKeys()).toString('hex');
  expect(BigInt(`0x${secret}`)).toBe(BigInt(`0x${theirs.computeSecret(ours.generateKeys()).toString('hex')}`));
  for (const value of [Buffer.of(), Buffer.of(1), ours.getPrime()]) {
    expect(() => ours.computeSecret(value)).toThrow('out of range');
  }
  expect(() => new DiffieHellman(23n, 5n)).toThrow('5 bits');
});

test('a DSA signature holds for its data alone, and for no changed byte', () => {
  const { publicKey, privateKey } = generateKeyPairSync('dsa', { modulusLength: 1024, divisorLength: 160 });
  const pem = publicKey.export({ type: 'spki', format: 'pem' }).toString();
  const data = Buffer.from('exchange hash');
  const signature = sign('sha1', data, privateKey);
  expect([verify('sha1', data, pem, signature), verify('sha1', data.subarray(1), pem, signature)]).toEqual([
    true,
    false,
  ]);
  for (let at = 4; at < signature.length; at += 9) {
    const changed = Buffer.from(signature.map((byte, place) => (place === at ? byte ^ 1 : byte)));
    expect(verify('sha1', data, pem, changed)).toBe(false);
  }
  expect(verify('sha1', data, pem, Buffer.from('3006020100020100', 'hex'))).toBe(false);
});
