// A visit as one zip, to send and to open on another laptop.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { mkdir, mkdtemp, open, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Unzipped, unzip, Zip, ZipDeflate } from 'fflate';
import { z } from 'zod';
import { badInput, Fault } from '#shared/problem';
import { formatBytes } from '#shared/sizes';
import { renamePatiently, unwritable } from '../../disk';
import { isVisitFile, lineOf, parseStamped, SUMMARY_FILE, stamped, summarySchema } from './formats';

/** Unpacked. A zip is opened in memory. */
const MOST_BYTES = 1_000_000_000;
const MANIFEST_FILE = 'manifest.json';
const manifestSchema = z.object({ sha256: z.record(z.string(), z.string()) });
const SEND_AGAIN = 'Ask for it to be exported and sent again.';

const tooLarge = (name: string): Fault =>
  badInput(`${name} is larger than the limit of ${formatBytes(MOST_BYTES)}.`, "Copy the visit's folder instead.");

/** Streams `folder` into a zip at `path`, under `id`, with its report. */
export async function packVisit(folder: string, id: string, report: string, path: string): Promise<void> {
  const names = (await readdir(folder)).filter(isVisitFile);
  const sizes = await Promise.all(names.map(async (name) => (await stat(join(folder, name))).size));
  if (sizes.reduce((sum, size) => sum + size, 0) > MOST_BYTES) throw tooLarge(`Visit ${id}`);

  const output = await open(path, 'w');
  const packed: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    packed.push(bytes);
  });
  const drain = (): Promise<void> => output.appendFile(Buffer.concat(packed.splice(0)));
  const sha256: Record<string, string> = {};
  const add = async (name: string, blocks: AsyncIterable<Buffer> | Buffer[]): Promise<void> => {
    const [entry, hash] = [new ZipDeflate(`${id}/${name}`), createHash('sha256')];
    zip.add(entry);
    for await (const block of blocks) {
      hash.update(block);
      entry.push(block);
      await drain();
    }
    entry.push(new Uint8Array(), true);
    if (isVisitFile(name)) sha256[name] = hash.digest('hex');
  };
  try {
    for (const name of names) await add(name, createReadStream(join(folder, name)));
    await add('report.html', [Buffer.from(report)]);
    await add(MANIFEST_FILE, [lineOf(stamped('manifest', { sha256 }))]);
    zip.end();
    await drain();
  } catch (error) {
    throw unwritable(path, error);
  } finally {
    await output.close();
  }
}

const partsOf = (entry: string): string[] => entry.split(/[\\/]/);

async function entriesOf(path: string, name: string): Promise<Unzipped> {
  if ((await stat(path)).size > MOST_BYTES) throw tooLarge(name);
  const bytes = await readFile(path);
  let total = 0;
  const filter = (entry: { name: string; originalSize: number }): boolean => {
    const file = partsOf(entry.name).at(-1) ?? '';
    if (!isVisitFile(file) && file !== MANIFEST_FILE) return false;
    total += entry.originalSize;
    if (total > MOST_BYTES) throw tooLarge(name);
    return true;
  };
  return new Promise<Unzipped>((resolve, reject) => {
    unzip(bytes, { filter }, (error, entries) => (error ? reject(error) : resolve(entries)));
  }).catch((error) => {
    throw error instanceof Fault ? error : badInput(`${name} is not a zip file, or is damaged.`, SEND_AGAIN);
  });
}

/**
 * Adds the visit in a zip to those under `root`, whole or not at all, and answers with its id. A folder that was
 * zipped by hand will do. No path in the zip is followed: only files with a visit's own names are taken.
 */
export async function unpackVisit(path: string, name: string, root: string, spareId: string): Promise<string> {
  const entries = Object.entries(await entriesOf(path, name));
  const summaries = entries.filter(([entry]) => partsOf(entry).at(-1) === SUMMARY_FILE);
  if (summaries.length !== 1) {
    const held = summaries.length === 0 ? 'no visit' : 'several visits';
    throw badInput(`${name} holds ${held}.`, 'Choose a zip that Craftport exported.');
  }
  const files = new Map(entries.map(([entry, bytes]) => [partsOf(entry).at(-1) ?? '', bytes]));
  const parse = <T>(file: string, format: string, schema: z.ZodType<T>): T =>
    parseStamped(new TextDecoder().decode(files.get(file)), format, schema, `${file} in ${name}`);

  const { sha256 } = files.has(MANIFEST_FILE) ? parse(MANIFEST_FILE, 'manifest', manifestSchema) : { sha256: {} };
  for (const [file, wanted] of Object.entries(sha256)) {
    const found = createHash('sha256').update(files.get(file) ?? '');
    if (found.digest('hex') !== wanted) throw badInput(`${file} in ${name} is damaged or missing.`, SEND_AGAIN);
  }
  const summary = parse(SUMMARY_FILE, 'visit', summarySchema);
  files.delete(MANIFEST_FILE);
  // The process that was recording it is not one of this laptop's.
  files.set(SUMMARY_FILE, new Uint8Array(lineOf(stamped('visit', { ...summary, pid: null }))));

  const given = partsOf(summaries[0]?.[0] ?? '').at(-2) ?? '';
  const stem = /^\w[\w-]{0,99}$/.test(given) ? given : spareId;
  let id = stem;
  for (let copy = 2; existsSync(join(root, id)); copy++) id = `${stem}-${copy}`;
  let staging: string | undefined;
  try {
    await mkdir(root, { recursive: true });
    staging = await mkdtemp(join(root, '.opening-'));
    for (const [file, bytes] of files) await writeFile(join(staging, file), bytes);
    await renamePatiently(staging, join(root, id));
  } catch (error) {
    if (staging) await rm(staging, { recursive: true, force: true });
    throw unwritable(join(root, id), error);
  }
  return id;
}
