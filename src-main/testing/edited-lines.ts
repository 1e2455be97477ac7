import { type Peer, scripted } from './rig';

const edited = (keys: string): string =>
  [...keys].reduce((line, key) => (key === '\b' ? line.slice(0, -1) : key === '\x15' ? '' : line + key), '');

/** As `scripted`, for a shell: backspaces and Ctrl+U act on a line before it is answered. */
export function scriptedShell(replies: Parameters<typeof scripted>[0]): () => Peer {
  return scripted((keys) => (typeof replies === 'function' ? replies(edited(keys)) : replies[edited(keys)]));
}
