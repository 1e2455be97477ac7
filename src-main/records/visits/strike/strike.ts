// A passage goes from a copy of the visit, which then takes the visit's place: it is struck everywhere or nowhere.
import { createReadStream, createWriteStream, existsSync, readdirSync, rmSync } from 'node:fs';
import { appendFile, cp, mkdir, open, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Fault } from '#shared/problem';
import { renamePatientlySync, unwritable } from '../../../disk';
import { isVisitFile, lineOf, STREAMS } from '../formats';
import { strikeFromCapture } from './from-capture';
import { Passages } from './passages';

const COPY = '.striking-';
const FORMER = '.unstruck-';
const CUT = `The damaged end of ${STREAMS.capture} could not be searched for a passage, and was removed.`;

async function* struckLines(text: AsyncIterable<string>, passages: Passages): AsyncGenerator<string> {
  let rest = '';
  for await (const block of text) {
    const lines = (rest + block).split('\n');
    // A last line without its end was torn by a kill, and is never read.
    rest = lines.pop() ?? '';
    yield lines.map((line) => `${passages.fromJson(line)}\n`).join('');
  }
}

async function copyLess(passages: Passages, folder: string, copy: string, now: number): Promise<void> {
  // One that a kill left half written holds the passage as much as its whole twin does.
  for (const name of (await readdir(folder)).filter((each) => !each.endsWith('.part~'))) {
    const [from, to] = [join(folder, name), join(copy, name)];
    if (!isVisitFile(name) || !/\.jsonl?$/.test(name)) await cp(from, to, { recursive: true });
    else if (name.endsWith('.json')) await writeFile(to, passages.fromJson(await readFile(from, 'utf8'), 2));
    else await pipeline(struckLines(createReadStream(from, 'utf8'), passages), createWriteStream(to));
  }
  const { damaged } = await strikeFromCapture(copy, passages);
  if (damaged) await appendFile(join(copy, STREAMS.events), lineOf({ at: now, type: 'gap', text: CUT }));
}

/** The former folder is deleted next, so a loss of power must find the copy on the disk. */
async function syncFiles(folder: string): Promise<void> {
  for (const name of (await readdir(folder)).filter(isVisitFile)) {
    const file = await open(join(folder, name), 'r+');
    await file.sync().finally(() => file.close());
  }
}

/** Answers with the places struck. `mark` says so in the copy. Where there is none, the visit stays as it is. */
export async function strikeFromVisit(
  folder: string,
  text: string,
  now: number,
  mark: (copy: string, places: number) => Promise<void>,
): Promise<number> {
  const passages = new Passages(text);
  const [root, id] = [dirname(folder), basename(folder)];
  const copy = join(root, COPY + id);
  try {
    await rm(copy, { recursive: true, force: true });
    await mkdir(copy);
    await copyLess(passages, folder, copy, now);
    if (passages.places === 0) return 0;
    await mark(copy, passages.places);
    await syncFiles(copy);
    renamePatientlySync(folder, join(root, FORMER + id));
    finishStrikes(root);
    return passages.places;
  } catch (error) {
    throw error instanceof Fault ? error : unwritable(folder, error);
  } finally {
    if (existsSync(folder)) await rm(copy, { recursive: true, force: true }).catch(() => {});
  }
}

/** A visit is moved aside only once its copy is whole, so a strike that a kill cut short there can be finished. */
export function finishStrikes(root: string): void {
  for (const name of readdirSync(root).filter((each) => each.startsWith(FORMER))) {
    const id = name.slice(FORMER.length);
    if (!existsSync(join(root, id))) renamePatientlySync(join(root, COPY + id), join(root, id));
    rmSync(join(root, name), { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Removes the unfinished copy that a kill may have left of a visit. */
export function dropCopy(folder: string): Promise<void> {
  return rm(join(dirname(folder), COPY + basename(folder)), { recursive: true, force: true });
}
