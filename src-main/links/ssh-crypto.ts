// ssh2, with arithmetic of our own where Electron's BoringSSL has none (the 1024-bit group, DSA), and where Node would
// block for seconds proving a prime. It is used on every host, so the tests run what Electron runs.
import crypto, { createHash, randomBytes } from 'node:crypto';
import { createRequire } from 'node:module';

export type Ssh2 = typeof import('ssh2');

/** Twice the strength of the best cipher, which is enough with a safe prime (RFC 4419, 6.2). */
const EXPONENT_BYTES = 64;
const GROUP_BITS = { least: 1024, most: 8192 };
/** Each prime is the digits of pi between 64 ones at each end, plus an offset (RFC 2409, 6.2 and RFC 3526). */
const GROUPS: Record<string, [bits: bigint, offset: bigint]> = {
  modp2: [1024n, 129093n],
  modp14: [2048n, 124476n],
  modp15: [3072n, 1690314n],
  modp16: [4096n, 240904n],
  modp17: [6144n, 929484n],
  modp18: [8192n, 4743158n],
};
const DSA_OID = Buffer.from('06072a8648ce380401', 'hex');
const DER = { integer: 0x02, bitString: 0x03, sequence: 0x30 };

const nativeVerify = crypto.verify;
let library: Ssh2 | undefined;

/** ssh2 takes its functions from `crypto` as it loads, so they are exchanged for just that moment. */
export function loadSsh2(): Ssh2 {
  if (library) return library;
  const { createDiffieHellman, createDiffieHellmanGroup } = crypto;
  Object.assign(crypto, {
    createDiffieHellman: (prime: Buffer, generator: Buffer) => new DiffieHellman(numberOf(prime), numberOf(generator)),
    createDiffieHellmanGroup: (name: string) => new DiffieHellman(primeOf(name), 2n),
    verify,
  });
  try {
    const loaded: Ssh2 = createRequire(import.meta.url)('ssh2');
    library = loaded;
    return loaded;
  } finally {
    Object.assign(crypto, { createDiffieHellman, createDiffieHellmanGroup, verify: nativeVerify });
  }
}

/** What ssh2 uses of Node's class. The exponent serves one exchange, so its timing tells nothing of a later one. */
export class DiffieHellman {
  readonly #exponent = numberOf(randomBytes(EXPONENT_BYTES));

  constructor(
    private readonly prime: bigint,
    private readonly generator: bigint,
  ) {
    const bits = prime.toString(2).length;
    if (bits < GROUP_BITS.least || bits > GROUP_BITS.most) throw new Error(`it offers a group of ${bits} bits`);
  }

  getPrime(): Buffer {
    return bufferOf(this.prime);
  }

  getGenerator(): Buffer {
    return bufferOf(this.generator);
  }

  generateKeys(): Buffer {
    return this.#raise(this.generator);
  }

  computeSecret(theirs: Buffer): Buffer {
    return this.#raise(numberOf(theirs));
  }

  #raise(base: bigint): Buffer {
    if (base <= 1n || base >= this.prime - 1n) throw new Error('its key exchange value is out of range');
    return bufferOf(power(base, this.#exponent, this.prime));
  }
}

export function primeOf(group: string): bigint {
  const [bits, offset] = GROUPS[group] ?? [];
  if (!bits || !offset) throw new Error(`There is no group ${group}`);
  return (1n << bits) - (1n << (bits - 64n)) - 1n + ((scaledPi(bits - 130n) + offset) << 64n);
}

/** Pi times two to the power of `bits`, by Machin's formula. */
function scaledPi(bits: bigint): bigint {
  const spare = 32n;
  const arccot = (x: bigint): bigint => {
    let sum = 0n;
    for (let term = (1n << (bits + spare)) / x, odd = 1n; term !== 0n; term /= -x * x, odd += 2n) sum += term / odd;
    return sum;
  };
  return (16n * arccot(5n) - 4n * arccot(239n)) >> spare;
}

/** As Node's, for a public key in PEM and a signature in DER. DSA follows FIPS 186-4, 4.7. */
export function verify(hash: string | null, data: Buffer, pem: string, signature: Buffer): boolean {
  const key = Buffer.from(pem.replace(/-----.*?-----/g, ''), 'base64');
  if (!key.subarray(0, 32).includes(DSA_OID)) return nativeVerify(hash, data, pem, signature);
  const [p, q, g, y] = integersIn(key);
  const [r, s] = integersIn(signature);
  if (!p || !q || !g || !y || !r || !s || r >= q || s >= q) return false;
  // SSH knows DSA only with SHA-1 and a q of that length (RFC 4253, 6.6).
  if (q.toString(2).length !== 160 || p.toString(2).length > GROUP_BITS.most) return false;
  const digest = numberOf(createHash('sha1').update(data).digest());
  const inverse = power(s, q - 2n, q);
  return ((power(g, (digest * inverse) % q, p) * power(y, (r * inverse) % q, p)) % p) % q === r;
}

/** In order, however they are nested. */
function integersIn(der: Buffer): bigint[] {
  if (der.length < 2) return [];
  const short = der.readUInt8(1);
  const start = short < 0x80 ? 2 : 2 + short - 0x80;
  const end = start + (short < 0x80 ? short : Number(numberOf(der.subarray(2, start))));
  const content = der.subarray(start, end);
  const rest = integersIn(der.subarray(end));
  if (der[0] === DER.integer) return [numberOf(content), ...rest];
  if (der[0] === DER.sequence) return [...integersIn(content), ...rest];
  return der[0] === DER.bitString ? [...integersIn(content.subarray(1)), ...rest] : rest;
}

function power(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let result = 1n;
  for (const bit of exponent.toString(2)) {
    result = (result * result) % modulus;
    if (bit === '1') result = (result * base) % modulus;
  }
  return result;
}

const numberOf = (bytes: Buffer): bigint => BigInt(`0x0${bytes.toString('hex')}`);

function bufferOf(number: bigint): Buffer {
  const hex = number.toString(16);
  return Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex');
}
