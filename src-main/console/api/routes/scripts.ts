import { scriptsApi as api } from '#shared/api/terminal';
import { readScript } from '../../terminal/script';
import { startScript } from '../../terminal/script-run';
import { handle, type Routes } from '../handler';

const routes: Routes = ({ connections }) => [
  handle(api.preview, ({ connection, text, checked }) => {
    const { catalog } = connections.get(connection).unit.device;
    return readScript(catalog, text, checked).preview;
  }),
  handle(api.run, ({ connection, ...request }) => startScript(connections.get(connection), request)),
];

export default routes;
