import { resolve } from 'node:path';
import envPaths from 'env-paths';
import type { About } from '#shared/api/console';
import { version } from '../../package.json';

/** Every host keeps its data in the same folder, so a visit made in one opens in another. */
export function aboutHost(host: About['host']): About {
  return { version, host, home: resolve(process.env.CRAFTPORT_HOME || envPaths('craftport', { suffix: '' }).data) };
}
