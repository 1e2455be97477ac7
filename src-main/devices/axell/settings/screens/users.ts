import type { Param } from '#shared/catalog/types';
import { choice, param, text } from '#shared/catalog/values';
import type { JobResult } from '#shared/model/job';
import type { TableRow } from '#shared/model/site';
import { badInput, Fault, fault } from '#shared/problem';
import type { ActionCall } from '../../../device';
import { unverified } from '../../../kit/outcomes';
import { ask } from '../../../kit/query';
import { get } from '../../catalog';
import { paramOf, run } from '../../catalog/writes';
import { accountsOf } from '../lists';
import { readListBack } from './endings';
import { asCatalogued, type Screen, type Sight, upTo } from './screen';

const passwordType = text({ minLength: 5, pattern: '[ -~]+', expects: 'at least 5 plain letters, digits or signs' });
const newPassword: Param[] = [
  param('password', 'New password', passwordType, { secret: true }),
  param('again', 'New password again', passwordType, { secret: true }),
];

/** Runs commands that ask for passwords (10.6 to 10.10). The person is asked for each at most once. */
class Dialogue {
  readonly #given = new Map<string, string>();

  constructor(
    private readonly call: ActionCall,
    private readonly unit: string | undefined,
  ) {
    const { password, again } = call.values;
    if (password !== again) throw badInput('The two passwords differ, so nothing was sent.', 'Type them again.');
  }

  /** Answers with the controller's word of success: any other is the exchange's error. */
  async run(line: string): Promise<string> {
    const { wire, job, values } = this.call;
    // A question that comes again means that its answer was wrong, and a password is never retried.
    const asked = new Set<string>();
    let declined: unknown;
    const converse = async (question: string): Promise<string | undefined> => {
      if (asked.has(question) || !/password/i.test(question)) return undefined;
      asked.add(question);
      if (/new password/i.test(question)) return values.password;
      const role = /old password/i.test(question) ? 'user' : 'admin';
      const title = role === 'user' ? 'The old password' : 'The password of useradmin';
      try {
        if (!this.#given.has(role)) this.#given.set(role, await job.ask({ kind: 'password', title, role }));
      } catch (error) {
        declined = error;
      }
      return this.#given.get(role);
    };
    const { error, lines } = await wire.send(line, { node: this.unit, converse });
    if (declined) throw declined;
    if (error) throw new Fault(error);
    const last = lines.at(-1) ?? '';
    if (last.trim()) return last;
    throw fault('unconfirmed-change', 'The controller did not confirm it.', 'Check the list of accounts.');
  }
}

/** A row is called "viewer", or "viewer on 56FR". */
const userOf = ({ subject = '' }: ActionCall): string => subject.replace(/ .*/, '');

const onAccount = { on: { table: 'accounts' }, risk: 'write', open: true } as const;

/** A password cannot be read back. */
async function changePassword(call: ActionCall, { unit }: Sight, user = userOf(call)): Promise<JobResult> {
  return unverified(await new Dialogue(call, unit).run(run('ACT PASSWORD', { user })));
}

async function changeRights(
  words: 'ACT USERPROMOTE' | 'ACT USERDEMOTE',
  call: ActionCall,
  sight: Sight,
): Promise<JobResult> {
  const user = userOf(call);
  const [access, moreAccess] = call.values.rights?.split(' ') ?? [];
  const done = await new Dialogue(call, sight.unit).run(run(words, { user, access, moreAccess }));
  const wanted = words === 'ACT USERPROMOTE' ? 'ReadWrite' : 'ReadOnly';
  const unlisted = unverified(`${done} The list of accounts does not show web access.`);
  if (access !== '-rw') return unlisted;
  const ending = await readListBack(call, sight, accountsOf, {
    shows: (all) => all.some((one) => one.user === user && one.access === wanted),
    done,
    undone: `The controller took the command, but the access of ${user} is unchanged.`,
  });
  return moreAccess && ending.outcome === 'verified' ? unlisted : ending;
}

async function deleteUser(call: ActionCall, sight: Sight): Promise<JobResult> {
  const user = userOf(call);
  const done = await new Dialogue(call, sight.unit).run(run('ACT USERDEL', { user }));
  return readListBack(call, sight, accountsOf, {
    shows: (all) => all.every((one) => one.user !== user),
    done,
    undone: `The controller took the command, but still lists ${user}.`,
  });
}

const rights = (label: string): Param[] => [
  param('rights', label, choice({ '-rw': 'Write access', '-web': 'Web login', '-rw -web': 'Both' }), {
    initial: '-rw',
  }),
];

async function addUser(call: ActionCall, sight: Sight): Promise<JobResult> {
  const { user = '', access } = call.values;
  const dialogue = new Dialogue(call, sight.unit);
  await dialogue.run(run('ACT USERADD', { user, access: access === 'write' ? '-rw' : '' }));
  await readListBack(call, sight, accountsOf, {
    shows: (all) => all.some((one) => one.user === user && (one.access === 'ReadWrite') === (access === 'write')),
    done: '',
    undone: `The controller took the command, but does not list ${user} with that access.`,
  });
  try {
    await dialogue.run(run('ACT PASSWORD', { user }));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const message = `${user} was added, but has no password and cannot log in. ${error.message}`;
    throw fault(error.problem.kind, message, 'Use Change password on that account.');
  }
  return unverified(`${user} was added, with a password that cannot be read back. Try it before you leave.`);
}

const ACCESS = { ReadOnly: 'Read only', ReadWrite: 'Read and write' };

export const users: Screen = {
  id: 'users',
  title: 'Users',
  help: 'Changes to accounts need the password of useradmin, take effect at once, and are reported as alarms.',
  everyMs: 10_000,
  async read(wire, sight) {
    await ask(wire, get('LIU', sight));
    await sight.replies.fetch(wire, get('MNU', sight));
    for (const number of upTo((await ask(wire, get('UAC', sight))).data?.count)) {
      await ask(wire, get('UAI', { ...sight, args: [number] }));
    }
  },
  show({ replies, unit }) {
    const count = replies.value(get('UAC', { unit }))?.count;
    if (count === undefined) return {};
    const present = replies.value(get('LIU', { unit }))?.users;
    const rows = upTo(count).flatMap((number): TableRow | [] => {
      const { user, access } = replies.value(get('UAI', { unit, args: [number] }))?.item ?? {};
      if (!user || !access) return [];
      const loggedIn = present ? (present.includes(user) ? 'Yes' : 'No') : null;
      return { id: unit ? `${user} on ${unit}` : user, cells: { user, access: ACCESS[access], loggedIn } };
    });
    const columns = [
      { id: 'user', label: 'User' },
      { id: 'access', label: 'Access' },
      { id: 'loggedIn', label: 'Logged in' },
    ];
    const room = replies.value(get('MNU', { unit }))?.count;
    const title = room ? `Accounts (${count} of ${room})` : 'Accounts';
    return { tables: [{ id: 'accounts', title, columns, rows, empty: 'No accounts besides the built-in ones.' }] };
  },
  tasks: {
    addUser: {
      label: 'Add a user',
      params: [
        paramOf('ACT USERADD', 'user'),
        param('access', 'Access', choice({ read: ACCESS.ReadOnly, write: ACCESS.ReadWrite }), { initial: 'read' }),
        ...newPassword,
      ],
      risk: 'write',
      open: true,
      run: addUser,
    },
    changeAdminPassword: {
      label: 'Change the password of useradmin',
      params: newPassword,
      risk: 'write',
      open: true,
      run: (call, sight) => changePassword(call, sight, 'useradmin'),
    },
    changePassword: { label: 'Change password', ...onAccount, params: newPassword, run: changePassword },
    promoteUser: {
      label: 'Promote',
      ...onAccount,
      params: rights('Give'),
      run: (call, sight) => changeRights('ACT USERPROMOTE', call, sight),
    },
    demoteUser: {
      label: 'Demote',
      ...onAccount,
      params: rights('Take away'),
      run: (call, sight) => changeRights('ACT USERDEMOTE', call, sight),
    },
    deleteUser: { label: 'Delete', ...onAccount, ...asCatalogued('ACT USERDEL'), params: [], run: deleteUser },
  },
};
