// What firmware (15.11) and packages (18.4) have in common.

import { choice } from '#shared/catalog/values';
import { type Cell, cell, coded, group, moment, optional, remark, secret, whole, word } from './cells';
import { needed } from './records';
import { item } from './replies';

function state<const S extends string>(states: Record<string, S>): Cell<S | null> {
  const words = { done: 'Done', failed: 'Failed', 'failed-restarting': 'Failed, restarting', running: 'In progress' };
  return cell('State', choice(words), (code) => (/^\d$/.test(code) ? states[code] : undefined));
}

export const file = word('File');
const transferState = state({ 0: 'done', 1: 'failed', 2: 'running' });
const message = remark('Message');

/** The address may hold a user's password. */
const url = secret(word('URL'));
const save = optional(coded('Keep', { save: 'In flash, across restarts' }));
export const download = { url, save, activate: optional(coded('Then', { activate: 'Install it' })) };

export const downloadStatus = {
  state: transferState,
  file: optional(file),
  endedAt: optional(moment('Ended')),
  message,
};

const QUOTED_PAIR = /^(?:"([^"]*)"|-) +(?:"([^"]*)"|-)$/;

/** An error text and a progress text may follow each other (15.11.10). The message is the first that says something. */
const installMessage: Cell<string | null> = {
  ...message,
  read(words) {
    const [pair, error, progress] = QUOTED_PAIR.exec(words.ahead) ?? [];
    if (!pair) return message.read(words);
    words.next();
    return error || progress || null;
  },
};

export const installStatus = {
  // Packages are documented with 3 for "in progress", and shown with 4.
  state: state({ 0: 'done', 1: 'failed', 2: 'failed-restarting', 3: 'running', 4: 'running' }),
  file: optional(file),
  startedAt: optional(moment('Started')),
  message: installMessage,
  progress: remark('Progress'),
};

export const deployStatus = {
  state: transferState,
  file: optional(file),
  blocks: optional(whole('Blocks sent')),
  totalBlocks: optional(whole('Blocks in all')),
  retransmissions: optional(whole('Blocks sent again')),
  startedAt: optional(moment('Started')),
  endedAt: optional(moment('Ended')),
  message,
};

export const storedFile = item(
  group('Stored file', {
    name: needed(file),
    storage: needed(coded('Storage', { RAM: 'RAM, until a restart', Flash: 'Flash' })),
  }),
);

export const DELETES_FILE = 'The file is gone, and must be uploaded again to be used.';
export const CLEANS_UP = 'Old packages, temporary files and internal logs are deleted.';
export const MAY_INSTALL =
  'With “activate” the file is installed as soon as it arrives, and the controller may restart.';

/** The typed command is documented without `activate`, but may well take it. */
export const typedDownload = {
  params: { url, save: { ...save, rest: true } },
  cautions: [{ when: { save: '.*activate.*' }, consequence: MAY_INSTALL }],
};

export const ABANDONS = [{ consequence: 'What has been transferred so far is lost.' }];

/** For a command that returns only once a file is fetched or installed. */
export const INSTALL_MS = 600_000;
