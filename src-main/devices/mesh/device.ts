import { DEFAULT_LINE } from '#shared/profile';
import { atLogReader } from '../../protocols/logs/at';
import type { Device } from '../device';
import { book } from './catalog';
import { ACCESS } from './catalog/reads';
import { meshDriver } from './driver';
import { MeshEngine } from './engine';
import { simulator } from './simulator';

const mesh: Device = {
  name: 'mesh',
  label: 'Mesh radio',
  line: { ...DEFAULT_LINE, baud: 115200 },
  recognise: { by: 'at', query: { ask: ACCESS.line, reply: /\^\s?DACS\s*:/ } },
  catalog: book.catalog,
  simulators: [simulator],
  createEngine: (host) => new MeshEngine(host),
  logReader: atLogReader(book),
  drive: meshDriver,
};

export default mesh;
