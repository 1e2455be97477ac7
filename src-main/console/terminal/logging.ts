import type { Undo } from '#shared/emitter';
import { decoderFor } from '#shared/encodings';
import { echoOf, terminalSettingsOf } from '#shared/terminal';
import { TextLog } from '../../records/text-log';
import type { Connection } from '../connection/connection';
import type { Unit } from '../connection/unit';

/** Writes what the terminal shows from now on to `path`, through reconnections, until the log is closed. */
export async function startTextLog(connection: Connection, path: string): Promise<TextLog> {
  const { clock } = connection;
  const log = await TextLog.open(path, connection.profile.target, clock.now());
  let { encoding } = terminalSettingsOf(connection.profile);
  let decode = decoderFor(encoding);

  const add = (bytes: Uint8Array, shape = (text: string) => text): void => {
    const settings = terminalSettingsOf(connection.profile);
    if (settings.encoding !== encoding) {
      ({ encoding } = settings);
      decode = decoderFor(encoding);
    }
    log.add(shape(decode(bytes)), settings.timestamps ? clock.now() : undefined);
  };
  const follow = ({ session }: Unit): void => {
    undos.push(
      session.screen.on(({ masked }) => add(masked)),
      session.bytes.on(({ direction, bytes }) => {
        const typed = direction === 'tx' && session.lineState.kind !== 'engaged';
        if (typed && terminalSettingsOf(connection.profile).localEcho)
          add(bytes, (keys) => echoOf(keys, session.lineState));
      }),
    );
  };

  const undos: Undo[] = [connection.began.on(follow)];
  if (connection.status.device) follow(connection.unit);
  void log.ended.then(() => {
    for (const undo of undos) undo();
  });
  return log;
}
