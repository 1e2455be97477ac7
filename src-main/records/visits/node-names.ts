import type { NodeState, Site } from '#shared/model/site';
import { nameOfUnit } from '../backup-store';

export const NODE_STATES: Record<NodeState, string> = {
  ok: 'OK',
  alarm: 'In alarm',
  lost: 'No contact',
  standby: 'Standby',
  unknown: 'Unknown',
};

/** "Exit 7 (56FR)" for a node's id. With none, the device on the cable. */
export function nodeNamesOf({ nodes, identity }: Site): (node: string | null | undefined) => string {
  const names = new Map(nodes.map(({ id, name, model }) => [id, nameOfUnit({ name, model, serial: id })]));
  return (node) => (node ? (names.get(node) ?? node) : nameOfUnit(identity));
}
