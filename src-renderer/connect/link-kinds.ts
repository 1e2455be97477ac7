// The address says which link it is, as on the command line. Choosing a link only rewrites the address.
const SCHEME = /^\s*([a-z\d]+):\/\//i;

const SERIAL = { value: '', label: 'Serial', help: 'Choose a port above, or name one: COM3, /dev/ttyUSB0.' };

export const LINK_KINDS = [
  SERIAL,
  { value: 'ssh', label: 'SSH', help: 'ssh://user@host, with :port if it is not 22, or a host of ~/.ssh/config.' },
  { value: 'telnet', label: 'Telnet', help: 'telnet://host, with :port if it is not 23.' },
  { value: 'rfc2217', label: 'RFC 2217', help: "rfc2217://host:port, for a terminal server's port with line control." },
  { value: 'tcp', label: 'Raw TCP', help: 'tcp://host:port, for a server that passes bytes as they are.' },
];

export function linkKindOf(target: string): typeof SERIAL {
  const scheme = SCHEME.exec(target)?.[1]?.toLowerCase();
  return LINK_KINDS.find(({ value }) => value === scheme) ?? SERIAL;
}

/** Keeps the host from one network link to another. A port number or a user would not fit the next. */
export function withLinkKind(target: string, kind: string): string {
  if (kind === SERIAL.value) return '';
  const host = SCHEME.test(target) ? target.replace(SCHEME, '').replace(/^.*@|:\d*$/g, '') : '';
  return `${kind}://${host}`;
}
