// The flags of every command that reads a spreadsheet.
import type { Command } from 'commander';
import type { TableChoices } from '#shared/model/table-file';
import { badInput } from '#shared/problem';

export interface TableOptions {
  sheet?: string;
  encoding?: string;
  column?: string[];
}

export function withTableOptions(command: Command): Command {
  return command
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--encoding <name>', 'the code page of a CSV file, such as windows-1250')
    .option(
      '--column <heading=column>',
      'what a heading means, such as "Standort=Site"; nothing after = leaves it unused (repeatable)',
      (pair: string, earlier: string[] = []) => [...earlier, pair],
    );
}

export function tableChoicesOf({ sheet, encoding, column = [] }: TableOptions): TableChoices {
  const pairs = column.map((pair) => {
    const [, heading, meaning = ''] = /^(.+)=([^=]*)$/.exec(pair) ?? [];
    if (!heading)
      throw badInput(`--column "${pair}" does not say what a heading means.`, 'Write it as HEADING=COLUMN.');
    return [heading.trim(), meaning.trim()];
  });
  return { sheet, encoding, columns: Object.fromEntries(pairs) };
}
