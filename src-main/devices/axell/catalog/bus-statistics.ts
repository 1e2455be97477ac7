// The NODESTAT screen (9.26): a heading for each bus, its totals, then a row for each module or node.
import { count, fieldsOf, group, percent, type RecordOf, readAll, whole, word } from './cells';
import { needed } from './records';
import type { Layout } from './replies';

const countCells = {
  sent: count('Sent'),
  received: count('Received'),
  timeouts: count('Timeouts'),
  checksumErrors: count('Checksum errors'),
  syncErrors: count('Sync errors'),
  errorPercent: percent('Error rate'),
};
const peerCells = { description: needed(word('Kind')), serial: needed(word('Serial number')), ...countCells };
const totals = group('Totals', countCells);
const peer = group('Peer', peerCells);
const busCell = { bus: whole('Bus') };

export type BusStatistics = {
  buses: ({ bus: number } & RecordOf<typeof countCells>)[];
  peers: ({ bus: number } & RecordOf<typeof peerCells>)[];
};

export const busStatistics: Layout<BusStatistics> = {
  fields: fieldsOf({
    buses: group('Buses', { ...busCell, ...countCells }),
    peers: group('Modules and nodes', { ...busCell, ...peerCells }),
  }),
  decode(lines) {
    const found: BusStatistics = { buses: [], peers: [] };
    let bus: number | undefined;
    for (const line of lines) {
      const heading = /STATISTICS FOR BUS (\d+)/i.exec(line);
      if (heading) bus = Number(heading[1]);
      if (bus === undefined || !line.trimEnd().endsWith('%')) continue;
      const counts = line.trimEnd().slice(0, -1);
      const total = readAll(totals, counts);
      // A row's index and time of last update tell nothing that we show.
      const row = readAll(peer, counts.replace(/^\s*\d+\s+(\S+\s+\S+)\s+\S+\s+[\d:]{8}/, '$1'));
      if (total) found.buses.push({ bus, ...total });
      else if (row) found.peers.push({ bus, ...row });
    }
    return bus === undefined ? null : found;
  },
};
