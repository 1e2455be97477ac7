import { networkInterfaces } from 'node:os';
import type { Choice } from '#shared/catalog/types';

/** This laptop's IPv4 addresses. Loopback comes last: only a simulator can reach it. */
export function laptopAddresses(): Choice[] {
  return Object.entries(networkInterfaces())
    .flatMap(([name, addresses = []]) => addresses.map((address) => ({ name, ...address })))
    .filter(({ family }) => family === 'IPv4')
    .sort((a, b) => Number(a.internal) - Number(b.internal))
    .map(({ name, address, internal }) => ({
      value: address,
      label: `${address} (${internal ? 'this laptop only' : name})`,
    }));
}
