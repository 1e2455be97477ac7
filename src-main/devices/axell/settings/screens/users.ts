import { compose } from '#shared/catalog/lines';
import type { Param, Values } from '#shared/catalog/types';
import { choice, param, text } from '#shared/catalog/values';
import type { JobResult } from '#shared/model/job';
import type { TableRow } from '#shared/model/site';
import { badInput, Fault, fault } from '#shared/problem';
import type { ActionCall } from '../../../device';
import { ask } from '../../../kit/query';
import { get } from '../../catalog';
import { formOf } from '../spec';
import { asCatalogued, type Screen, type Sight, type Task, upTo } from './screen';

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

  /** Answers with the controller's last words. */
  async run(line: string): Promise<JobResult> {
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
    if (/\b(added|deleted|promoted|demoted|changed)\b/i.test(last)) return { message: last };
    throw fault('unconfirmed-change', `The controller did not confirm it: "${last}"`, 'Check the list of accounts.');
  }
}

/** A row is called "viewer", or "viewer on 56FR". */
const userOf = ({ subject = '' }: ActionCall): string => subject.replace(/ .*/, '');

function onAccount(label: string, line: (user: string, values: Values) => string, more: Partial<Task>): Task {
  return {
    label,
    on: { table: 'accounts' },
    risk: 'write',
    open: true,
    run: (call, { unit }) => new Dialogue(call, unit).run(line(userOf(call), call.values)),
    ...more,
  };
}

const rights = (label: string): Param[] => [
  param('rights', label, choice({ '-rw': 'Write access', '-web': 'Web login', '-rw -web': 'Both' }), {
    initial: '-rw',
  }),
];

function changePassword(label: string, user: string): Task {
  const run: Task['run'] = (call, { unit }) => new Dialogue(call, unit).run(`ACT PASSWORD ${user}`);
  return { label, params: newPassword, risk: 'write', open: true, run };
}

async function addUser(call: ActionCall, { unit }: Sight): Promise<JobResult> {
  const { user = '', access } = call.values;
  const dialogue = new Dialogue(call, unit);
  await dialogue.run(compose(formOf('USERADD', 'run'), { user, access: access === 'write' ? '-rw' : '' }));
  try {
    await dialogue.run(`ACT PASSWORD ${user}`);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const message = `${user} was added, but has no password and cannot log in. ${error.message}`;
    throw fault(error.problem.kind, message, 'Use Change password on that account.');
  }
  return { message: `${user} was added, and can log in.` };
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
        ...formOf('USERADD', 'run').params.slice(-1),
        param('access', 'Access', choice({ read: ACCESS.ReadOnly, write: ACCESS.ReadWrite }), { initial: 'read' }),
        ...newPassword,
      ],
      risk: 'write',
      open: true,
      run: addUser,
    },
    changeAdminPassword: changePassword('Change the password of useradmin', 'useradmin'),
    changePassword: onAccount('Change password', (user) => `ACT PASSWORD ${user}`, { params: newPassword }),
    promoteUser: onAccount('Promote', (user, it) => `ACT USERPROMOTE ${user} ${it.rights}`, { params: rights('Give') }),
    demoteUser: onAccount('Demote', (user, it) => `ACT USERDEMOTE ${user} ${it.rights}`, {
      params: rights('Take away'),
    }),
    deleteUser: onAccount('Delete', (user) => `ACT USERDEL ${user}`, { ...asCatalogued('USERDEL'), params: [] }),
  },
};
