import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Catalog } from '#shared/catalog/types';

/** Holds a catalog against the list of its manual's commands, which is kept outside the project. */
export function testCommandList(family: string, { commands }: Catalog): void {
  const path = `../shared/commands/${family}.txt`;
  test('the catalog has the commands of the manual, and no others', (context) => {
    context.skip(!existsSync(path), `${path} is absent`);
    expect(commands.map(({ name }) => name).sort()).toEqual(readFileSync(path, 'utf8').trim().split(/\s+/).sort());
  });
}
