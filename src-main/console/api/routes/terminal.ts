import { readFile } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { terminalApi as api, MAX_SEND_BYTES, MAX_TEXT_BYTES } from '#shared/api/terminal';
import { sleep } from '#shared/clock';
import { badInput, fault } from '#shared/problem';
import { describeLine } from '#shared/profile';
import type { LineControl } from '../../../links/link';
import { decodeText } from '../../../records/text-file';
import type { HeldWire } from '../../../session/wire';
import type { Connection } from '../../connection/connection';
import { typePaced } from '../../terminal/paced-typing';
import { handle, type Routes } from '../handler';

/** A port does not announce a change of its inputs. */
const LOOK_MS = 500;
const NO_INPUTS_LOOK_MS = 3000;
/** A port cannot be asked what it drives. Each is opened with both raised. */
const RAISED = { dtr: true, rts: true };

/** The line, unless a job has it: a firmware upload must not meet a break or another rate. */
function controlOf(connection: Connection): LineControl {
  const { link } = connection.keeper;
  if (!link) throw fault('disconnected', 'The link is closed.', 'Connect again.');
  if (!link.control) {
    throw fault('no-line-control', 'This link has no serial line to control.', 'Use a port, or an rfc2217:// address.');
  }
  refuseWhileHeld(connection);
  return link.control;
}

function refuseWhileHeld({ unit, setup, id }: Connection): void {
  const { heldFor } = unit.session;
  if (heldFor && setup.jobs.busyWith(id))
    throw fault('line-busy', `Not now: ${heldFor}.`, 'Wait for that, or cancel it.');
}

const routes: Routes = ({ clock, connections, files, profiles }) => {
  const driven = new WeakMap<LineControl, typeof RAISED>();
  const sending = new Set<Connection>();

  return [
    handle(api.configure, async ({ connection: id, settings }) => {
      const connection = connections.get(id);
      connection.profile = { ...connection.profile, terminal: { ...connection.profile.terminal, ...settings } };
      connection.statusChanged.emit();
      if (connection.profile.id === undefined) return;
      const saved = (await profiles.list()).find((profile) => profile.id === connection.profile.id);
      if (saved) await profiles.save({ ...saved, terminal: connection.profile.terminal });
    }),

    handle(api.setLine, async ({ connection: id, line }, signal) => {
      const connection = connections.get(id);
      const control = controlOf(connection);
      const configure = (): Promise<void> => control.configure(line);
      // Between two exchanges. An engine that has lost its device starts looking afresh once the line is handed back.
      const change = (held: HeldWire): Promise<void> =>
        held.lineState.kind === 'unknown' ? held.raw(configure) : configure();
      await connection.wire(signal).hold('the line is being changed', change, { anywhere: true });
      connection.note(`Line changed to ${describeLine(control.settings)}`);
      connection.statusChanged.emit();
    }),

    handle(api.signals, async ({ connection, unlike }, signal) => {
      const pauseMs = unlike && !unlike.inputs ? NO_INPUTS_LOOK_MS : LOOK_MS;
      for (; ; await sleep(clock, pauseMs, signal)) {
        const control = connections.get(connection).keeper.link?.control;
        const signals = control ? { ...(driven.get(control) ?? RAISED), inputs: await control.readSignals() } : null;
        if (!isDeepStrictEqual(signals, unlike)) return signals;
      }
    }),

    handle(api.setSignal, async ({ connection: id, name, on }) => {
      const connection = connections.get(id);
      const control = controlOf(connection);
      if (name === 'rts' && control.settings.flow === 'rtscts') {
        throw fault('line-refused', 'Flow control is driving RTS.', 'Turn RTS/CTS off in the line settings first.');
      }
      await control.setSignals({ [name]: on });
      driven.set(control, { ...(driven.get(control) ?? RAISED), [name]: on });
      connection.note(`${name.toUpperCase()} ${on ? 'raised' : 'dropped'}`);
    }),

    handle(api.sendBreak, async ({ connection: id }) => {
      const connection = connections.get(id);
      await controlOf(connection).sendBreak();
      connection.note('Break sent');
    }),

    handle(api.send, async ({ connection: id, title, content, pace }) => {
      const connection = connections.get(id);
      const [size, limit] =
        content instanceof Uint8Array ? [content.length, MAX_TEXT_BYTES] : [content.size, MAX_SEND_BYTES];
      if (size > limit)
        throw badInput(`That is more than the limit of ${limit / 1024} kB.`, 'Split it, or send it by ZMODEM.');
      const bytes = content instanceof Uint8Array ? content : await readFile(files.pathOf(content));
      if (bytes.length === 0) throw badInput('There is nothing to send.', 'Check that it is the right text or file.');
      if (sending.has(connection))
        throw fault('line-busy', 'Other text is still being sent.', 'Wait for it, or cancel it.');
      refuseWhileHeld(connection);
      sending.add(connection);
      return connection.startJob({ title }, async (job) => {
        await typePaced(connection, job, bytes, pace).finally(() => sending.delete(connection));
        // Typed text shows in the terminal, and needs no message.
        return content instanceof Uint8Array
          ? { data: { bytes: size } }
          : { message: `${content.name} has been sent.` };
      });
    }),

    handle(api.catalog, ({ connection }) => connections.get(connection).unit.device.catalog),
    handle(api.decodeText, ({ name, bytes }) => decodeText(bytes, name, { maxBytes: MAX_TEXT_BYTES })),
  ];
};

export default routes;
