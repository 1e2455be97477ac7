import { STANDARD_BAUDS } from '#shared/profile';
import { action, attribute, command } from './builders';
import { coded, flag, mapped, moment, optional, secret, shaped, text, timeOfDay, whole, word } from './cells';
import { enabled, NOTHING, SLOW_MS, ZERO } from './common';
import { prose } from './replies';

const MODEM_BAUDS = Object.fromEntries(
  STANDARD_BAUDS.filter((baud) => baud <= 230400).map((baud) => [baud, String(baud)]),
);
const DROPS_MODEM = 'Anyone logged in over the modem is cut off, and no alarm leaves through it until it is back.';
const APPLIES = [{ consequence: 'If a setting is wrong, the next GPRS attach fails, perhaps after you have left.' }];
const NEEDS_APPLY = 'Takes effect after ACT GPR APPLY and ACT GPR RESTART.';

export const modem = [
  attribute('LPC', {
    section: '7.8',
    summary: 'When the modem was last switched on',
    access: 'read',
    value: { time: moment('Time') },
  }),
  attribute('MCT', {
    section: '7.9',
    summary: 'How long the modem waits for a call to connect',
    access: 'read-write',
    value: { timeoutS: whole('Timeout', { min: 0, unit: 's' }) },
    cautions: [{ when: { timeoutS: ZERO }, consequence: 'Every call is hung up before it connects.' }],
  }),
  attribute('MIS', {
    section: '7.10',
    summary: 'The AT command that sets the modem up',
    access: 'read-write',
    value: { init: text('Command', { pattern: '\\S+', expects: 'an AT command with no spaces' }) },
    cautions: [
      { consequence: 'The modem starts again with this command. With a wrong one, no alarm leaves through it.' },
    ],
  }),
  attribute('MPE', {
    section: '7.11',
    summary: 'Whether the modem is switched off and on once a day',
    access: 'read-write',
    value: { enabled },
  }),
  attribute('MPT', {
    section: '7.12',
    summary: 'Time of the modem’s daily power cycle, as HHMMSS',
    access: 'read-write',
    value: { time: timeOfDay('Time') },
  }),
  attribute('NCT', {
    section: '7.13',
    summary: 'How long the modem gets to find its network after power-up',
    access: 'read-write',
    value: { waitS: whole('Wait', { min: 0, unit: 's' }) },
  }),
  attribute('PIN', {
    section: '7.14',
    summary: 'PIN of the modem’s SIM card',
    access: 'write',
    value: { pin: secret(word('PIN', { pattern: '\\d{1,8}', expects: 'up to 8 digits' })) },
    consequence: 'The controller tries it once. A wrong PIN uses up one of the SIM’s attempts and leaves it locked.',
  }),
  attribute('PIS', {
    section: '7.15',
    summary: 'Whether this kind of modem takes a PIN',
    access: 'read',
    value: { supported: flag('Takes a PIN') },
  }),
  action('RCD', {
    section: '7.23',
    summary: 'Switches the modem off and on',
    params: { delayS: optional(whole('Delay', { min: 0, unit: 's' })) },
    consequence: DROPS_MODEM,
  }),
  command('ACCESS MODEM', {
    section: '7.25',
    summary: 'Connects the terminal straight to the modem',
    notes: 'Three dashes within a second come back. It does not work over the modem itself.',
    params: { baud: { ...optional(coded('Baud rate', MODEM_BAUDS)), prefix: '-B ' } },
    consequence: 'No alarm leaves through the modem until you come back.',
    endless: true,
  }),
  command('MODEM', { section: '7.26', summary: 'The modem’s settings at a glance', harmless: true, reply: prose }),
  command('MP', {
    section: '7.27',
    summary: 'Switches the modem’s power',
    notes: 'The controller switches it on again by itself at its next check.',
    params: { power: coded('Power', { ON: 'On', OFF: 'Off' }) },
    consequence: DROPS_MODEM,
  }),
  command('TRACE MODEM', { section: '7.29', summary: 'Follows the modem’s start-up', harmless: true, endless: true }),
];

const stored = { access: 'read-write', notes: NEEDS_APPLY } as const;
const packetSize = whole('Size', { min: 1, unit: 'bytes', special: [{ value: '0', label: 'Automatic' }] });

export const gprs = [
  attribute('GPR AAD', {
    ...stored,
    section: '13.1.1',
    summary: 'The address that the GPRS client may have, or * for any',
    value: { address: word('Address') },
  }),
  attribute('GPR ACL', {
    ...stored,
    section: '13.1.2',
    summary: 'Client name for GPRS authentication, or * for any',
    value: { client: word('Client name') },
  }),
  attribute('GPR APN', {
    ...stored,
    section: '13.1.3',
    summary: 'Access point name, as the operator gives it',
    value: { apn: optional(word('APN')) },
    set: [{ params: { apn: word('APN', { pattern: '[\\w.-]+', expects: 'a name such as internet.provider.com' }) } }],
    cautions: [{ when: { apn: NOTHING }, consequence: 'With no access point, the next GPRS attach may fail.' }],
  }),
  action('GPR APPLY', { section: '13.1.4', summary: 'Stores the GPRS changes for the next attach', cautions: APPLIES }),
  attribute('GPR ASC', {
    ...stored,
    section: '13.1.5',
    summary: 'Password for GPRS authentication; a dash for none',
    value: { passwordSet: mapped(shaped('Password is set', { pattern: '\\*+' }), (stars) => stars !== null) },
    // Quoted, the dash that clears it would become the password.
    set: [
      {
        params: {
          password: {
            ...secret(text('Password', { pattern: '[^"]+', expects: 'text with no double quote' })),
            quotedIf: ' ',
          },
        },
      },
    ],
    readBack: false,
    cautions: [{ consequence: 'The old password cannot be read back, and with a wrong one GPRS does not attach.' }],
  }),
  attribute('GPR ASV', {
    ...stored,
    section: '13.1.6',
    summary: 'Server name for GPRS authentication, or * for any',
    value: { server: word('Server name') },
  }),
  attribute('GPR ATH', {
    ...stored,
    section: '13.1.7',
    summary: 'How GPRS authenticates',
    value: { method: coded('Method', { N: 'None', P: 'PAP', C: 'CHAP' }) },
  }),
  attribute('GPR CHANGES', {
    section: '13.1.8',
    summary: 'Whether GPRS changes are waiting to be applied',
    access: 'read',
    value: { pending: flag('Waiting to be applied') },
  }),
  attribute('GPR CPI', {
    ...stored,
    section: '13.1.9',
    summary: 'Time between CHAP challenges, which also keep the link alive',
    value: { intervalS: whole('Interval', { min: 10, max: 300, unit: 's' }) },
  }),
  attribute('GPR CTY', {
    ...stored,
    section: '13.1.10',
    summary: 'Kind of GPRS connection',
    value: { type: coded('Kind', { IP: 'IP', PPP: 'PPP' }) },
  }),
  attribute('GPR EXF', {
    ...stored,
    section: '13.1.11',
    summary: 'Extra PPP flags; quote one that has several words',
    notes: `The flag DEBUG fills the disk if it is left on. ${NEEDS_APPLY}`,
    value: { flags: optional(text('Flags')) },
    cautions: [
      { when: { flags: '.*debug.*' }, consequence: 'Left on, DEBUG fills the disk and slows the controller.' },
    ],
  }),
  attribute('GPR MDS', {
    ...stored,
    section: '13.1.12',
    summary: 'The dial string that attaches to GPRS, normally ATDT*99***1#',
    value: { dial: word('Dial string') },
  }),
  attribute('GPR MDT', {
    ...stored,
    section: '13.1.13',
    summary: 'How long the modem may take to answer a command',
    value: { timeoutS: whole('Timeout', { min: 5, max: 30, unit: 's' }) },
  }),
  attribute('GPR MRU', {
    ...stored,
    section: '13.1.14',
    summary: 'Largest packet received over GPRS: 576 suits GSM, 1476 EDGE, 1500 UMTS',
    value: { sizeBytes: packetSize },
  }),
  attribute('GPR MTU', {
    ...stored,
    section: '13.1.15',
    summary: 'Largest packet sent over GPRS: 576 suits GSM, 1476 EDGE, 1500 UMTS',
    value: { sizeBytes: packetSize },
  }),
  attribute('GPR PTR', {
    ...stored,
    section: '13.1.16',
    summary: 'Time between checks that GPRS is still up',
    value: { intervalS: whole('Interval', { min: 5, max: 600, unit: 's' }) },
  }),
  attribute('GPR RTE', {
    ...stored,
    section: '13.1.17',
    summary: 'Whether GPRS is the default route',
    value: { enabled },
    cautions: [{ when: { enabled: ZERO }, consequence: 'Alarms may find no way out over GPRS.' }],
  }),
  attribute('GPR STATUS', {
    section: '13.1.18',
    summary: 'Whether GPRS is attached',
    access: 'read',
    value: { attached: flag('Attached') },
  }),
  action('GPR RESTART', {
    section: '13.1.19',
    summary: 'Detaches from GPRS and attaches again, with the applied settings',
    consequence: DROPS_MODEM,
    timeoutMs: SLOW_MS,
    // 13.2.2.1 and 12.9 spell it so.
    spellings: ['ACT GPR RESET', 'ACT GPRS RESTART', 'GPRS RESTART'],
  }),
  command('GPRS CONFIGURE', {
    section: '13.2.2.1',
    summary: 'Asks for each GPRS setting in turn',
    reply: prose,
    cautions: APPLIES,
  }),
  command('GPRS APPLY', { section: '13.2.2.2', summary: 'The same as ACT GPR APPLY', cautions: APPLIES }),
  command('TRACE GPRSDEBUG', {
    section: '13.3',
    summary: 'Follows the GPRS attach in detail',
    notes: 'Needs the flag DEBUG in GPR EXF. Take it out afterwards.',
    harmless: true,
    endless: true,
  }),
];
