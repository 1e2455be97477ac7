import { scriptsApi as api } from '#shared/api/terminal';
import { type Area, handle } from '../area';
import { readScript } from '../terminal/script';
import { startScript } from '../terminal/script-run';

const area: Area = ({ connections }) => [
  handle(api.preview, ({ connection, text, checked }) => {
    const { catalog } = connections.get(connection).unit.device;
    return readScript(catalog, text, checked).preview;
  }),
  handle(api.run, ({ connection, ...request }) => startScript(connections.get(connection), request)),
];

export default area;
