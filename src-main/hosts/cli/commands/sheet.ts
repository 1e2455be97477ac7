import { checkApi } from '#shared/api/check';
import { sheetApi as api } from '#shared/api/sheet';
import { counted } from '#shared/format';
import { STANDINGS } from '#shared/model/claim';
import { verdictOnLevel } from '#shared/model/levels';
import { describeOutcome, outcomeIn } from '#shared/model/outcome';
import {
  type CellEdit,
  describePreview,
  type SheetCell,
  type SheetColumn,
  type SiteSheet,
  summarise,
  textOf,
  wantEverywhere,
} from '#shared/model/sheet';
import { badInput, describeProblem, problemOf } from '#shared/problem';
import { tableFormatOf } from '../../../records/tables/write';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';
import { type Cell, say, table } from '../output';
import { readSheetFile } from '../sheet-file';
import { type TableOptions, tableChoicesOf, withTableOptions } from '../table-options';

interface ApplyOptions extends TableOptions {
  compensate?: boolean;
  dryRun?: boolean;
}

function cellInWords(cell: SheetCell | undefined, column: SheetColumn): Cell {
  if (!cell) return '';
  const { pending, now, level, result } = cell;
  const text = textOf(cell, column);
  if (level && verdictOnLevel(level) === 'outside') return `${text} !`;
  if (column.kind === 'task') return pending ? 'to do' : result?.done ? (result.outcome ?? '') : '';
  return pending ? `${now ?? 'unknown'} → ${text}` : text;
}

function sheetInWords({ columns: all, rows }: SiteSheet): string {
  const isEmpty = ({ id, kind }: SheetColumn): boolean =>
    kind === 'planned' && rows.every(({ cells }) => !cells[id]?.entered);
  const columns = all.filter((column) => !isEmpty(column));
  const groups = columns.map(({ group = '' }, at) => (group === columns[at - 1]?.group ? '' : group));
  const lines = rows.map(({ position, serial, state, cells, claims }) => [
    position,
    serial,
    ...columns.map((column) => cellInWords(cells[column.id], column)),
    state === 'standby' ? 'Standby' : claims ? STANDINGS[claims.standing] : '',
  ]);
  return table(['', '', ...groups], [['Position', 'Serial', ...columns.map(({ label }) => label), 'Claims'], ...lines]);
}

async function checkedSheet(cli: Cli, connection: string): Promise<SiteSheet> {
  await cli.job(await cli.api(checkApi.start, { connection }));
  return cli.api(api.read, { connection });
}

const enteredOn = ({ rows }: SiteSheet): CellEdit[] =>
  rows.flatMap(({ id: row, cells }) =>
    Object.entries(cells).flatMap(([column, { entered }]) => (entered ? { row, column, text: entered } : [])),
  );

/** Undefined where neither a file nor a flag says what to do: then it is what the last run left. */
async function editsFor(
  cli: Cli,
  connection: string,
  path: string | undefined,
  options: ApplyOptions,
): Promise<{ instead: CellEdit[] | undefined; unmatched: string[] }> {
  const fill = path === undefined ? undefined : await readSheetFile(cli, connection, path, tableChoicesOf(options));
  const { edits, unmatched = [] } = fill ?? {};
  if (!options.compensate) return { instead: edits, unmatched };
  const { changes } = await cli.api(api.watch, { connection, since: 0 });
  const sheet = fill && changes.sheet ? changes.sheet : await cli.api(api.read, { connection });
  const tasks = sheet.columns.filter(({ kind }) => kind === 'task');
  if (tasks.length === 0) throw badInput('This site has no fibre to compensate.', 'Leave out --compensate.');
  return {
    instead: [...(edits ?? enteredOn(sheet)), ...tasks.flatMap(({ id }) => wantEverywhere(sheet, id))],
    unmatched,
  };
}

async function apply(cli: Cli, target: string, path: string | undefined, options: ApplyOptions): Promise<void> {
  // A file that is not there is refused before the port is opened.
  if (path !== undefined) cli.file(path);
  const connection = await cli.connect(target);
  const { instead, unmatched } = await editsFor(cli, connection, path, options);
  if (options.dryRun) {
    const preview = await cli.api(api.preview, { connection, instead });
    const changes = preview.changes.map(({ key: _key, ...change }) => change);
    const total = changes.length > 0 ? `${summarise(changes)} to make.` : 'Nothing to write.';
    return cli.show({ ...preview, changes, unmatched }, () => [...describePreview(preview), total].join('\n'));
  }

  const ending = await cli.job(await cli.api(api.apply, { connection, instead })).then(
    ({ outcome, message }) => ({ outcome, message, error: undefined }),
    (error: unknown) => {
      if (!outcomeIn(error) || cli.signal.aborted) throw error;
      const resume = '`craftport sheet apply TARGET`, with no file, goes on with the rest.';
      return { outcome: outcomeIn(error), message: undefined, error: { ...problemOf(error), next: resume } };
    },
  );
  const { outcome, message, error } = ending;
  const sheet = await checkedSheet(cli, connection).catch((failure: unknown) => {
    say(`The site could not be checked afterwards. ${describeProblem(problemOf(failure))}`);
    process.exitCode = 1;
  });
  const said = describeOutcome(outcome, error ? describeProblem(error) : message);
  cli.show({ ...ending, unmatched, rows: sheet?.rows ?? [] }, () =>
    sheet ? `${sheetInWords(sheet)}\n\n${said}` : said,
  );
  if (unmatched.length > 0) say(`${counted(unmatched.length, 'row')} of ${path} matched no node.`);
  if (error || unmatched.length > 0) process.exitCode = 1;
}

const command: CliCommand = (program, cli) => {
  const sheet = program.command('sheet').description('commission a whole site: names, attenuations, fibres and levels');
  sheet
    .command('show')
    .description('print a row for each node; ! marks a level outside its limits or the plan')
    .argument('<target>', TARGET_HELP)
    .action(async (target: string) => {
      const shown = await checkedSheet(cli, await cli.connect(target));
      cli.show({ columns: shown.columns, rows: shown.rows }, () => sheetInWords(shown));
    });
  sheet
    .command('export')
    .description('save the sheet, to fill in or to hand over')
    .argument('<target>', TARGET_HELP)
    .argument('<file>', 'ends in .xlsx or .csv')
    .action(async (target: string, path: string) => {
      const format = tableFormatOf(path);
      const connection = await cli.connect(target);
      await cli.job(await cli.api(checkApi.start, { connection }));
      await cli.save(await cli.api(api.export, { connection, format }), path);
      cli.show({ file: path }, () => `Saved as ${path}.`);
    });
  withTableOptions(sheet.command('apply'))
    .description('write what differs and read it back; with no file, go on with what is left')
    .argument('<target>', TARGET_HELP)
    .argument('[file]', 'a workbook or CSV, matched by serial number or by rack and slot')
    .option('--compensate', 'also compensate every fibre, in both directions')
    .option('--dry-run', 'show the differences, and write nothing')
    .action((target: string, path: string | undefined, options: ApplyOptions) => apply(cli, target, path, options));
};

export default command;
