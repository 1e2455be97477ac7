import type { Routes } from '../handler';

/** A text message that one built-in simulator sends is heard by the others, so that SMS reporting can be practised. */
const routes: Routes = ({ connections }) => {
  connections.added.on(({ setup }) =>
    setup.demo?.simulator.smsSent?.on((sms) => {
      for (const other of connections.all) other.setup.demo?.simulator.hearSms?.(sms);
    }),
  );
  return [];
};

export default routes;
