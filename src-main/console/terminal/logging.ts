import { decoderFor } from '#shared/encodings';
import { echoOf, terminalSettingsOf } from '#shared/terminal';
import { TextLog } from '../../records/text-log';
import type { Connection } from '../connection/connection';
import type { Unit } from '../connection/unit';
import { WireMask } from '../visits/masks/wire-mask';

/** Writes what the terminal shows from now on to `path`, through reconnections, until the log is closed. */
export async function startTextLog(connection: Connection, path: string): Promise<TextLog> {
  const { clock } = connection;
  const log = await TextLog.open(path, connection.profile.target, clock.now());
  let { encoding } = terminalSettingsOf(connection.profile);
  let decode = decoderFor(encoding);
  let mask: WireMask | undefined;

  const add = (bytes: Uint8Array, at: number, shape = (text: string) => text): void => {
    const settings = terminalSettingsOf(connection.profile);
    if (settings.encoding !== encoding) {
      ({ encoding } = settings);
      decode = decoderFor(encoding);
    }
    log.add(shape(decode(bytes)), settings.timestamps ? at : undefined);
  };
  const follow = ({ session }: Unit): void => {
    mask?.close();
    mask = new WireMask(session, 'screen', ({ direction, bytes, at }, typedAt) => {
      if (direction === 'rx') add(bytes, at);
      else if (typedAt && terminalSettingsOf(connection.profile).localEcho)
        add(bytes, at, (keys) => echoOf(keys, typedAt));
    });
  };

  const undo = connection.began.on(follow);
  log.closing.on(() => mask?.close());
  if (connection.status.device) follow(connection.unit);
  void log.ended.then(() => {
    undo();
    mask?.close();
  });
  return log;
}
