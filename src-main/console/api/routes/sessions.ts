import { MAX_SESSIONS_BYTES, sessionsApi } from '#shared/api/sessions';
import { localAccount, SshConfig } from '../../../links/ssh-config';
import { findSessions, markSaved, readSessions } from '../../../records/sessions/read';
import { writeTeamFile } from '../../../records/sessions/team';
import { decodeText } from '../../../records/text-file';
import { handle, type Routes } from '../handler';

const routes: Routes = ({ profiles }) => [
  handle(sessionsApi.read, async ({ name, bytes }) => {
    const text = decodeText(bytes, name, { maxBytes: MAX_SESSIONS_BYTES });
    return markSaved(readSessions(text, name, localAccount()), await profiles.list());
  }),
  handle(sessionsApi.find, async () => {
    const saved = await profiles.list();
    return (await findSessions(localAccount())).map((found) => markSaved(found, saved));
  }),
  handle(sessionsApi.add, (input) => profiles.add(input.profiles)),
  handle(sessionsApi.export, async ({ ids }) => {
    const chosen = (await profiles.list()).filter(({ id = '' }) => ids.includes(id));
    return writeTeamFile(chosen, SshConfig.of(localAccount()));
  }),
];

export default routes;
