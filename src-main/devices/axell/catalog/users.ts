import { action, attribute, command } from './builders';
import { coded, count, group, names, optional, secret, text, whole, word } from './cells';
import { itemNumber } from './common';
import { needed } from './records';
import { item, prose } from './replies';

const user = word('User');
const access = coded('Access', { '-rw': 'Read and write', '-web': 'Web login' });
const rights = { user, access, moreAccess: optional({ ...access, label: 'And' }) };
const LOSES_PASSWORD = 'The old password stops working, and cannot be read back.';
const administered = {
  notes: 'Asks for the user administrator’s password, and raises an alarm.',
  elevates: true,
  reply: prose,
};

export const users = [
  attribute('LIU', { section: '10.1', summary: 'Who is logged in', access: 'read', value: { users: names('Users') } }),
  attribute('LMT', {
    section: '10.2',
    summary: 'Idle time before a user is logged out',
    access: 'read-write',
    value: { idleMin: whole('Idle time', { min: 1, max: 99, unit: 'min' }) },
  }),
  attribute('MNU', {
    section: '10.3',
    summary: 'How many accounts there is room for',
    access: 'read',
    value: { count: count('Accounts') },
  }),
  attribute('UAC', {
    section: '10.4',
    summary: 'How many accounts there are, besides useradmin and omcuname',
    access: 'read',
    value: { count: count('Accounts') },
  }),
  attribute('UAI', {
    section: '10.5',
    summary: 'One account and what it may do',
    access: 'read',
    key: { number: itemNumber },
    reply: item(
      group('Account', {
        user: needed(user),
        access: needed(coded('Access', { ReadOnly: 'Read only', ReadWrite: 'Read and write' })),
      }),
    ),
  }),
  action('USERADD', {
    ...administered,
    section: '10.6',
    summary: 'Adds an account, which cannot log in until it has a password',
    params: {
      access: {
        ...optional(coded('Access', { '-rw': 'Read and write' })),
        help: 'Left out, the account is read-only.',
      },
      user: word('User', {
        pattern: '[A-Za-z][\\w.-]{5,31}',
        expects: '6 to 32 letters, digits, dots, dashes or underscores, starting with a letter',
      }),
    },
  }),
  action('USERDEL', {
    ...administered,
    section: '10.7',
    summary: 'Deletes an account that is not logged in',
    params: { user },
    consequence: 'The account and its password are gone.',
  }),
  action('USERPROMOTE', {
    ...administered,
    section: '10.8',
    summary: 'Gives an account write or web access',
    params: rights,
  }),
  action('USERDEMOTE', {
    ...administered,
    section: '10.9',
    summary: 'Takes write or web access from an account',
    params: rights,
    cautions: [{ consequence: 'Whoever uses that account loses this access, also from afar.' }],
  }),
  action('PASSWORD', {
    section: '10.10',
    summary: 'Changes your own password, or another user’s',
    // First, so that a line which fits neither form is masked as this one.
    label: 'Set it at once, as omcuname',
    params: { user, password: secret(text('Password', { minLength: 5 })) },
    consequence: LOSES_PASSWORD,
    // One of the manual's examples is spelt so.
    spellings: ['ACT PASSWD'],
    reply: prose,
    also: [{ label: 'Be asked for it', params: { user: optional(user) }, cautions: [{ consequence: LOSES_PASSWORD }] }],
  }),
  command('USERADMIN', {
    section: '10.11',
    summary: 'Becomes user administrator, after asking for that password',
    elevates: true,
  }),
  command('EXIT', {
    section: '10.12',
    summary: 'Leaves an administrator’s prompt or direct node access',
    notes: 'Inside ACCESS NODE it logs out of the node.',
  }),
  command('LOGOUT', {
    section: '10.12',
    summary: 'Logs out, or leaves the user administrator’s prompt',
    consequence: 'The panels stop until someone logs in again.',
  }),
];
