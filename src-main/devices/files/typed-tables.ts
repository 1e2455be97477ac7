// A command that the file does not know becomes a table, if the data folder's TextFSM templates know it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SURE_KEYWORD } from '#shared/catalog/secret-words';
import { maskAfter } from '#shared/catalog/secrets';
import type { Exchange } from '#shared/exchange';
import type { Table } from '#shared/model/site';
import { problemOf } from '#shared/problem';
import { inWords, type ParsedRecord } from '../../protocols/textfsm/parse';
import { TemplateFolder } from '../../records/template-folder';
import type { Kit } from '../kit/kit';
import type { Part, View } from '../kit/part';
import { labelOf } from './forms';

const KEPT_TABLES = 5;
const SECRET_COLUMN = /pass|secret|community|hash|psk|key/i;

export class TypedTables implements Part {
  #tables: Table[] = [];
  #folder: Promise<TemplateFolder> | undefined;

  constructor(
    private readonly kit: Kit,
    private readonly platform: string,
  ) {}

  view(): View {
    return { tables: this.#tables };
  }

  /** Undefined where no template reads it. Tables are recorded with the visit, so they leave secrets out. */
  async read({ command, lines }: Exchange): Promise<ParsedRecord[] | undefined> {
    const path = join(this.kit.context.home, 'templates');
    if (!existsSync(join(path, 'index'))) return undefined;
    try {
      this.#folder ??= TemplateFolder.open(path);
      const output = maskAfter(SURE_KEYWORD, lines.join('\n'));
      const records = await (await this.#folder).parse(this.platform, command, output);
      if (records) this.#show(command, records, 'The template found no records.');
      return records;
    } catch (error) {
      this.#folder = undefined;
      this.#show(command, [], problemOf(error).message);
      return undefined;
    }
  }

  #show(command: string, records: readonly ParsedRecord[], empty: string): void {
    const title = maskAfter(SURE_KEYWORD, command);
    const keys = Object.keys(records[0] ?? {}).filter((key) => !SECRET_COLUMN.test(key));
    const rows = records.map((record, at) => ({
      id: String(at),
      cells: Object.fromEntries(keys.map((key) => [key, inWords(record[key] ?? '')])),
    }));
    const columns = keys.map((id) => ({ id, label: labelOf(id) }));
    const table = { id: `typed: ${title}`, panel: 'overview', title, columns, rows, empty };
    this.#tables = [table, ...this.#tables.filter(({ id }) => id !== table.id)].slice(0, KEPT_TABLES);
    this.kit.redraw();
  }
}
