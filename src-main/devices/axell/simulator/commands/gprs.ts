import type { Controller } from '../controller';
import { type Attribute, action, type Call, type Chapter, reading, stored } from '../grammar';
import { between, bit, flag, oneOf, phraseOf, type Rule, refuse, upTo } from '../rules';
import type { PlainSetting } from '../settings';

const name = upTo(64);
const packetSize = between(0, 16_384);

const WORDS = {
  'GPR APN': ['Access point name', name],
  'GPR ATH': ['Authentication method (N, P or C)', oneOf('N', 'P', 'C')],
  'GPR ACL': ['Client name', name],
  'GPR ASV': ['Server name', name],
  'GPR AAD': ['Authorization address', name],
  'GPR CTY': ['Connection type (IP or PPP)', oneOf('IP', 'PPP')],
  'GPR MDS': ['Dial string', name],
  'GPR CPI': ['CHAP interval in seconds', between(10, 300)],
  'GPR MDT': ['Modem timeout in seconds', between(5, 30)],
  'GPR MRU': ['Maximum receive unit', packetSize],
  'GPR MTU': ['Maximum transmission unit', packetSize],
  'GPR PTR': ['Seconds between checks of the interface', between(5, 600)],
  'GPR RTE': ['Default route (0 or 1)', flag],
} satisfies Partial<Record<PlainSetting, [about: string, rule: Rule]>>;

const words = Object.entries(WORDS) as [PlainSetting, [string, Rule]][];

function changed({ settings }: Controller): void {
  settings.gprsChanged = true;
}

function apply({ settings }: Controller): void {
  settings.gprsApplied = { apn: settings['GPR APN'], flags: settings['GPR EXF'] };
  settings.gprsChanged = false;
}

/** Nothing is stored unless every question is answered. */
async function configure({ unit, session }: Call): Promise<string> {
  session.print('GPRS configuration. Press Enter to keep a value, or Ctrl-C to abort.');
  const answers: Partial<Record<PlainSetting, string>> = {};
  for (const [key, [about, rule]] of words) {
    const answer = (await session.ask(`${about} [${unit.settings[key]}]: `)).trim();
    if (answer) answers[key] = rule(answer);
  }
  const secret = await session.askSecret('Password: ');
  Object.assign(unit.settings, answers, secret && { 'GPR ASC': secret === '-' ? '' : secret });
  apply(unit);
  return 'GPRS configuration stored.';
}

const phrase = (
  key: PlainSetting,
  about: string,
  take: (rest: string) => string,
  show = (text: string) => text,
): Attribute => ({
  name: key,
  about,
  get: ({ unit }) => show(unit.settings[key]),
  set: ({ unit, rest }) => {
    unit.settings[key] = take(rest);
    changed(unit);
  },
});

/** Chapter 13 */
export const gprs: Chapter = {
  attributes: [
    ...words.map(([key, [about, rule]]) => stored(key, `${about}.`, rule, changed)),
    phrase(
      'GPR ASC',
      'Secret for PAP or CHAP.',
      (rest) => (phraseOf(rest) || refuse('Missing parameter.')).replace(/^-$/, ''),
      (secret) => (secret ? '*'.repeat(10) : '-'),
    ),
    phrase('GPR EXF', 'Extra PPP flags.', (rest) => rest.trim()),
    action('GPR APPLY', 'Stores the changes for the next attach.', ({ unit }) => apply(unit)),
    reading('GPR CHANGES', 'Whether changes wait to be applied.', ({ settings }) => bit(settings.gprsChanged)),
    reading('GPR STATUS', 'Whether GPRS is attached.', ({ modem }) => bit(modem.attached)),
    action('GPR RESTART', 'Detaches and attaches again.', ({ unit }) => unit.modem.attach()),
  ],
  commands: [
    { name: 'GPRS CONFIGURE', about: 'Asks for each GPRS setting.', needs: 'write', run: configure },
    { name: 'GPRS APPLY', about: 'Stores the GPRS changes.', needs: 'write', run: ({ unit }) => apply(unit) },
    {
      name: 'TRACE GPRSDEBUG',
      about: 'Follows the GPRS attach.',
      run: ({ unit, session }) => session.follow('GPRS debug', unit.modem.gprsTrace),
    },
  ],
};
