import { badInput } from '#shared/problem';
import { nodeCalled, ON_THE_CABLE, type Target, type Whom } from './target';

export interface ListedNode {
  number: number;
  serial: string;
  tag: string | null;
}

/** Read afresh, since the numbers change when nodes are sorted or removed. */
export async function listNodes(master: Target): Promise<ListedNode[]> {
  // The count includes the master (11.4.5).
  const { count } = await master.need('NON');
  // It tells the roster which of them are on standby.
  await master.read('NCO');
  const nodes: ListedNode[] = [];
  for (let number = 1; number < (count ?? 0); number++) {
    const { item } = await master.need('NIN', number);
    if (item) nodes.push({ number, serial: item.serial, tag: item.tag });
  }
  return nodes;
}

/** `1-4, 56FR, master`, `nodes` or `all`. */
export function chooseNodes(text: string, nodes: readonly ListedNode[]): Whom[] {
  const words = text.toUpperCase().match(/[^\s,]+/g) ?? [];
  const chosen = new Set<ListedNode>();
  for (const word of words.filter((each) => each !== 'MASTER' && each !== '0')) {
    const [, first, last = first] = /^(\d{1,2})(?:-(\d{1,2}))?$/.exec(word) ?? [];
    const named = nodes.filter(({ number, serial }) =>
      first ? number >= Number(first) && number <= Number(last) : [serial, 'NODES', 'ALL'].includes(word),
    );
    if (named.length === 0 || (first && named.length <= Number(last) - Number(first))) {
      throw badInput(`This site has no node ${word}.`, `Give numbers from 1 to ${nodes.length}, or serial numbers.`);
    }
    for (const node of named) chosen.add(node);
  }
  if (words.length === 0) throw badInput('No node was chosen.', 'Give numbers or serial numbers.');
  const master = words.some((word) => ['MASTER', '0', 'ALL'].includes(word));
  return [...[...chosen].map(({ serial, tag }) => nodeCalled(serial, tag)), ...(master ? [ON_THE_CABLE] : [])];
}
