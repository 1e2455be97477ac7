import pLimit from 'p-limit';
import { trapsApi as api } from '#shared/api/traps';
import { Emitter, whenFound } from '#shared/emitter';
import type { Trap, TrapReceiverStatus } from '#shared/model/trap';
import { laptopAddresses } from '../../../links/laptop-addresses';
import { listenForTraps, type TrapListener } from '../../../protocols/snmp/receiver';
import { Journal } from '../../connection/feeds';
import { handle, type Routes } from '../handler';

/** About 2,000 usual traps, or 30 of the largest. */
const KEPT_CHARACTERS = 2_000_000;

const sizeOf = ({ oid, values }: Trap): number =>
  values.reduce((size, each) => size + 100 + each.oid.length + String(each.value).length, 500 + oid.length);

/** The window's one trap receiver. */
const routes: Routes = ({ clock, atExit }) => {
  const traps = new Journal<Trap>(KEPT_CHARACTERS, sizeOf);
  const changed = new Emitter();
  const inTurn = pLimit(1);
  let status: TrapReceiverStatus & { cursor: number } = { address: null, received: 0, malformed: 0, cursor: 1 };
  let listener: TrapListener | undefined;

  const update = (changes: Partial<TrapReceiverStatus>): void => {
    status = { ...status, ...changes, cursor: status.cursor + 1 };
    changed.emit();
  };
  const onTrap = (trap: Trap): void => {
    traps.add([trap]);
    update({ received: status.received + 1 });
  };
  const onMalformed = (): void => update({ malformed: status.malformed + 1 });
  const stop = async (): Promise<void> => {
    await listener?.close();
    listener = undefined;
    update({ address: null });
  };
  atExit(() => inTurn(stop));

  return [
    handle(api.addresses, laptopAddresses),
    handle(api.listen, ({ host, port }) =>
      inTurn(async () => {
        await stop();
        listener = await listenForTraps({ host, port, clock, onTrap, onMalformed });
        update({ address: { host, port: listener.port } });
      }),
    ),
    handle(api.stop, () => inTurn(stop)),
    handle(api.status, ({ since, wait }, signal) =>
      whenFound(changed, () => (!wait || status.cursor > since ? status : undefined), signal),
    ),
    handle(api.received, (input, signal) => traps.read(input, signal)),
  ];
};

export default routes;
