import { DEFAULT_LINE } from '#shared/profile';
import { readAtLog } from '../../protocols/logs/at';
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
  checklist: [
    'No continuous transmission is left on',
    'Traffic is encrypted',
    'The stored channel and power will do after a restart, and no setting waits for one',
    'Bands, sub-bands and presets agree',
    'The radio has joined, and every node can be reached by a route and has its own address',
    'The whitelist and the size limit admit every node',
    'Each neighbour’s link, and an antenna that hears worse than the other',
  ],
  simulators: [simulator],
  createEngine: (host) => new MeshEngine(host),
  readLog: (lines) => readAtLog(lines, book),
  drive: meshDriver,
};

export default mesh;
