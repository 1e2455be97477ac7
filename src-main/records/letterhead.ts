import { join } from 'node:path';
import { z } from 'zod';
import type { Letterhead } from '#shared/model/certificate';
import { badInput } from '#shared/problem';
import { imageKindOf } from './images';
import { StoredFile } from './stored-file';
import { readBytes } from './text-file';

const MOST_LOGO_BYTES = 1024 * 1024;
const schema = z.object({ company: z.string(), logo: z.string().startsWith('data:image/').nullable() });

export function letterheadIn(home: string): StoredFile<Letterhead> {
  return new StoredFile(join(home, 'letterhead.json'), { version: 1, schema, empty: { company: '', logo: null } });
}

/** As a `data:` address. */
export async function readLogo(path: string, name: string): Promise<string> {
  const bytes = await readBytes(path, name, MOST_LOGO_BYTES);
  const kind = imageKindOf(bytes);
  if (!kind) throw badInput(`${name} is not a JPEG, PNG or WebP image.`, 'Save the logo as one of those.');
  return `data:image/${kind === 'jpg' ? 'jpeg' : kind};base64,${bytes.toString('base64')}`;
}
