// The tests of networktocode/ntc-templates, from a checkout that CRAFTPORT_NTC_TEMPLATES names.
import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';

export const CHECKOUT = process.env.CRAFTPORT_NTC_TEMPLATES ?? '';
export const TEMPLATES = join(CHECKOUT, 'ntc_templates', 'templates');
export const WITHOUT_CHECKOUT = 'CRAFTPORT_NTC_TEMPLATES does not name a checkout of networktocode/ntc-templates';

export function samples(): { platform: string; command: string; path: string }[] {
  return readdirSync(join(CHECKOUT, 'tests'), { recursive: true, encoding: 'utf8' }).flatMap((name) => {
    const [platform = '', command = '', file] = name.split(sep);
    return file?.endsWith('.raw')
      ? { platform, command: command.replaceAll('_', ' '), path: join(CHECKOUT, 'tests', name) }
      : [];
  });
}
