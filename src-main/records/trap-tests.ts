import { join } from 'node:path';
import { z } from 'zod';
import { StoredFile } from './stored-file';

const changeSchema = z.object({
  attribute: z.enum(['CDE', 'DEV', 'RAD', 'RPO', 'SNMP TRAPCOMMUNITY']),
  destination: z.int().min(1).max(8),
  /** A community is changed only from none, and its new value is not stored. */
  before: z.string(),
  during: z.string().optional(),
});
export type TrapTestChange = z.infer<typeof changeSchema>;

const testSchema = z.object({
  device: z.string(),
  serial: z.string(),
  at: z.number(),
  /** The one that was pointed at the laptop. */
  destination: z.int().min(1).max(8),
  changes: z.array(changeSchema),
});
export type TrapTest = z.infer<typeof testSchema>;

const schema = z.object({ tests: z.array(testSchema) });

/** What trap tests have changed and not yet put back. Each is stored before its first write. */
export class TrapTests {
  readonly #file: StoredFile<z.infer<typeof schema>>;

  constructor(home: string) {
    this.#file = new StoredFile(join(home, 'trap-tests.json'), { version: 1, schema, empty: { tests: [] } });
  }

  async list(): Promise<TrapTest[]> {
    return (await this.#file.read()).tests;
  }

  add(test: TrapTest): Promise<void> {
    return this.#file.change(({ tests }) => ({ tests: [...tests, test] }));
  }

  remove({ serial }: TrapTest): Promise<void> {
    return this.#file.change(({ tests }) => ({ tests: tests.filter((test) => test.serial !== serial) }));
  }
}
