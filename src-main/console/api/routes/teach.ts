import { teachApi as api } from '#shared/api/teach';
import { bytesOf } from '#shared/bytes';
import { decoderFor } from '#shared/encodings';
import { badInput } from '#shared/problem';
import { terminalSettingsOf } from '#shared/terminal';
import { writeDeviceFile } from '../../../devices/files/teaching/lesson-file';
import { readSession } from '../../../devices/files/teaching/session-text';
import { handle, type Routes } from '../handler';

const SESSION_BYTES = 256 * 1024;

const routes: Routes = ({ connections }) => [
  handle(api.look, ({ connection, prompt }) => {
    const { scrollback, profile } = connections.get(connection);
    return readSession(decoderFor(terminalSettingsOf(profile).encoding)(scrollback.last(SESSION_BYTES)), prompt);
  }),

  handle(api.write, async ({ connection: id, lesson }) => {
    const connection = connections.get(id);
    const { name, text } = writeDeviceFile(lesson, connection.status.line, connection.wire().pieceBytes);
    const known = (await connections.devices.list()).find((device) => device.name === name);
    if (known && known.origin !== 'own') throw badInput(`"${name}" is built in.`, 'Give the device another name.');
    const [mistake] = connections.devices.check(`${name}.yaml`, text).mistakes;
    if (mistake) throw badInput(`The file would not pass its check. ${mistake.message}`, 'Mark the values otherwise.');
    return { name, text, replaces: known !== undefined };
  }),

  handle(api.use, async ({ connection: id, device }) => {
    const connection = connections.get(id);
    if (connection.status.device !== 'terminal') throw badInput('This connection has its device already.');
    if (connection.setup.parent) throw badInput('A borrowed line cannot be opened again.', 'Connect to it anew.');
    connection.setup.dialler.choose(connections.devices.named(device));
    connection.profile = { ...connection.profile, device };
    // The device's new prompt must not be drawn after its old one.
    connection.scrollback.add(bytesOf('\r\n'));
    await connection.reopen();
  }),
];

export default routes;
