import type { ReactNode } from 'react';

export function MuxStatus(): ReactNode {
  return <span title="The terminal and the panels each have a channel of the 27.010 multiplexer">Multiplexed</span>;
}
