import type { Controller } from '../controller';
import { type Attribute, type Call, type Chapter, reading, stored } from '../grammar';
import { between, refuse } from '../rules';
import type { Mode, Session } from '../session';
import type { Account } from '../settings';
import { itemOf } from './alarms';

const MAX_ACCOUNTS = 10;
const MIN_PASSWORD = 5;
const SYSADMIN_PASSWORD = 'sysadmin';
const BUILT_IN = ['useradmin', 'omcuname'];

const usersOf = ({ sessions }: Controller): string[] => [...sessions].map(({ account }) => account.name);

async function checkPassword(session: Session, prompt: string, expected: string | undefined): Promise<void> {
  if ((await session.askSecret(prompt)) !== expected) refuse('Wrong password.');
}

async function checkUseradmin({ unit, session }: Call, prompt: string): Promise<void> {
  if (session.mode !== 'useradmin') await checkPassword(session, prompt, unit.settings.useradminPassword);
}

function accountOf({ settings }: Controller, name: string): Account {
  if (BUILT_IN.includes(name)) refuse(`User ${name} cannot be changed.`);
  return settings.accounts.find((account) => account.name === name) ?? refuse('User does not exist.');
}

function absentAccountOf(unit: Controller, name: string): Account {
  const account = accountOf(unit, name);
  return usersOf(unit).includes(name) ? refuse(`User ${name} is logged in.`) : account;
}

interface Rights {
  write: boolean;
  web: boolean;
}

/** `change` answers with what follows "User <name> ", in the reply and in the alarm log. */
function administer(
  name: string,
  about: string,
  code: string,
  change: (unit: Controller, user: string, rights: Rights) => string,
): Attribute {
  const act = async (call: Call): Promise<string> => {
    const { unit, args } = call;
    const user = args.find((word) => !word.startsWith('-')) ?? refuse('Missing user name.');
    const has = (option: string): boolean => args.some((word) => word.toLowerCase() === option);
    await checkUseradmin(call, 'Password: ');
    const text = `User ${user} ${change(unit, user, { write: has('-rw'), web: has('-web') })}.`;
    unit.alarms.notify({ code, position: user, text });
    return text;
  };
  return { name, about, asksPassword: true, act };
}

function checkRights({ write, web }: Rights): void {
  if (!write && !web) refuse('Missing access type, use -rw or -web.');
}

async function changePassword(call: Call): Promise<string> {
  const { unit, session } = call;
  const own = session.account.name;
  const [name = own] = call.args;
  const account = name === 'useradmin' ? undefined : accountOf(unit, name);
  if (name === own) {
    session.print(`Changing password for ${name}`);
    await checkPassword(session, 'Old password: ', account ? account.password : unit.settings.useradminPassword);
  } else {
    await checkUseradmin(call, 'User Admin Password: ');
  }
  session.print(`Use at least ${MIN_PASSWORD} characters, and mix letters of both cases with digits.`);
  const password = await session.askSecret('Enter new password: ');
  if (password.length < MIN_PASSWORD) refuse('Password is too short.');
  if ((await session.askSecret('Re-enter new password: ')) !== password) refuse('Passwords do not match.');
  if (account) account.password = password;
  else unit.settings.useradminPassword = password;
  unit.alarms.notify({ code: 'UPW', position: name, text: `Password changed for ${name} by user ${own}` });
  return 'Password changed.';
}

async function enter(mode: Mode, session: Session, password: string): Promise<void> {
  await checkPassword(session, 'Password: ', password);
  session.mode = mode;
}

/** Leaves an administrator's mode, unless that is how the user logged in. */
function stepDown(session: Session): boolean {
  const home = session.account.name === 'useradmin' ? 'useradmin' : 'user';
  const raised = session.mode !== home;
  session.mode = home;
  return raised;
}

/** Chapter 10, and 9.24 */
export const users: Chapter = {
  attributes: [
    reading('LIU', 'Who is logged in.', (unit) => usersOf(unit).join(' ') || '-'),
    stored('LMT', 'Idle minutes before a user is logged out.', between(1, 99)),
    reading('MNU', 'How many accounts there may be.', () => MAX_ACCOUNTS),
    reading('UAC', 'Number of accounts.', ({ settings }) => settings.accounts.length),
    reading('UAI', 'One account.', ({ settings }, [item]) =>
      itemOf(settings.accounts, item, ({ name, mayWrite }) => `${name} ${mayWrite ? 'ReadWrite' : 'ReadOnly'}`),
    ),
    administer('USERADD', 'Adds an account.', 'UAD', ({ settings: { accounts } }, name, { write }) => {
      if (!/^[a-z][\w.-]{5,31}$/i.test(name)) refuse('Illegal user name.');
      if ([...BUILT_IN, ...accounts.map((account) => account.name)].includes(name)) refuse('User already exists.');
      if (accounts.length >= MAX_ACCOUNTS) refuse('Maximum number of users reached.');
      accounts.push({ name, password: undefined, mayWrite: write, web: false });
      return 'added';
    }),
    administer('USERDEL', 'Deletes an account.', 'UDE', (unit, name) => {
      const { accounts } = unit.settings;
      accounts.splice(accounts.indexOf(absentAccountOf(unit, name)), 1);
      return 'deleted';
    }),
    administer('USERPROMOTE', 'Gives an account write or web access.', 'UPM', (unit, name, rights) => {
      checkRights(rights);
      const account = accountOf(unit, name);
      account.mayWrite ||= rights.write;
      account.web ||= rights.web;
      if (!rights.web) return 'promoted to read and write access';
      return `promoted to ${rights.write ? 'read / write and ' : ''}web access`;
    }),
    administer('USERDEMOTE', 'Takes write or web access from an account.', 'UDM', (unit, name, rights) => {
      checkRights(rights);
      const account = absentAccountOf(unit, name);
      account.mayWrite &&= !rights.write;
      account.web &&= !rights.web;
      return `demoted to ${[rights.write && 'read-only', rights.web && 'no web'].filter(Boolean).join(' and ')} access`;
    }),
    { name: 'PASSWORD', about: 'Changes a password.', asksPassword: true, act: changePassword },
  ],
  commands: [
    {
      name: 'USERADMIN',
      about: 'Enters user administration.',
      run: ({ unit, session }) => enter('useradmin', session, unit.settings.useradminPassword),
    },
    {
      name: 'SYSADMIN',
      about: 'Enters system administration.',
      run: ({ session }) => enter('sysadmin', session, SYSADMIN_PASSWORD),
    },
    {
      name: 'EXIT',
      about: 'Leaves a redirection, an administration mode or a direct access.',
      run: ({ session }) => {
        if (session.redirect) session.redirect = undefined;
        else if (stepDown(session)) return;
        else if (session.nested) session.end();
        else refuse('Not in an administration mode, use LOGOUT to log out.');
      },
    },
    {
      name: 'LOGOUT',
      about: 'Leaves an administration mode, or logs out.',
      run: ({ session }) => {
        if (!stepDown(session)) session.end();
      },
    },
  ],
};
