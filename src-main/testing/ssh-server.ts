// Passwords need a system account on OpenSSH, so they are tried against ssh2's own server.
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import type { AuthContext, AuthenticationType, Connection, ServerChannel } from 'ssh2';
import { loadSsh2 } from '../links/ssh-crypto';

interface SshServerOptions {
  methods: AuthenticationType[];
  shell(channel: ServerChannel): void;
  /** To stand in for an earlier server, with another host key. */
  port?: number;
}

export interface SshServer {
  port: number;
  password: string;
  /** A second question of the keyboard-interactive method, and its answer. */
  code?: string;
  /** Every password that it has been sent. */
  tries: string[];
  close(): Promise<void>;
}

export async function startSshServer({ methods, shell, port = 0 }: SshServerOptions): Promise<SshServer> {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const clients = new Set<Connection>();

  function authenticate(auth: AuthContext): void {
    const check = ([password = '', code]: string[]): void => {
      state.tries.push(password);
      if (password === state.password && code === state.code) auth.accept();
      else auth.reject(methods);
    };
    const prompts = ['Password: ', ...(state.code ? ['Token code: '] : [])];
    if (auth.method === 'password') check([auth.password]);
    else if (auth.method === 'keyboard-interactive') auth.prompt(prompts, check);
    else auth.reject(methods);
  }

  const server = new (loadSsh2().Server)(
    { hostKeys: [privateKey.export({ type: 'sec1', format: 'pem' })] },
    (client) => {
      clients.add(client);
      client.on('error', () => {}).on('authentication', authenticate);
      client.on('session', (accept) =>
        accept()
          .on('pty', (agree) => agree())
          .on('shell', (open) => shell(open())),
      );
    },
  );
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const state: SshServer = {
    port: (server.address() as AddressInfo).port,
    password: 'Tr0mso!',
    tries: [],
    async close() {
      server.close();
      for (const client of clients) client.end();
    },
  };
  return state;
}
