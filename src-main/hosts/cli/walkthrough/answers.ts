import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { badInput, problemOf } from '#shared/problem';
import { parseEditedJson } from '../../../records/edited-json';
import { readTextFile } from '../../../records/text-file';

const entry = z.strictObject({
  values: z.record(z.string(), z.union([z.string(), z.number().transform(String)])).optional(),
  photos: z.array(z.string()).optional(),
  /** The reason. */
  skip: z.string().optional(),
});

/** By a step's id, or for one row of a repeated step its key. */
export type Answers = Map<string, z.infer<typeof entry>>;

/** What a person would say at each step, for a run with nobody at the keyboard. */
export async function readAnswers(path: string, stepIds: readonly string[]): Promise<Answers> {
  const text = await readTextFile(path);
  let json: unknown;
  try {
    json = parseEditedJson(text);
  } catch (error) {
    throw badInput(`${path} is not JSON: ${problemOf(error).message}`, 'Mend it in a text editor.');
  }
  const { data, error } = z.record(z.string(), entry).safeParse(json);
  if (!data) throw badInput(`${path} cannot be used.\n${z.prettifyError(error)}`);
  const stranger = Object.keys(data).find((key) => !stepIds.includes(key.replace(/\/.*/, '')));
  if (stranger !== undefined) throw badInput(`${path} names no step "${stranger}".`, `Use ${stepIds.join(', ')}.`);
  for (const step of Object.values(data)) step.photos = step.photos?.map((photo) => resolve(dirname(path), photo));
  return new Map(Object.entries(data));
}
