import { z } from 'zod';
import { method } from './contract';

/** The window knows this refusal, and asks for the name. */
export const NEEDS_USER = 'SSH needs a user name.';

export const sshApi = {
  /** Forgets a host's key and the passwords remembered for it. False if the host was not known. */
  forget: method('ssh.forget', {
    target: z.string().max(500),
    jump: z.string().max(500).optional(),
  }).returns<boolean>(),
  /** The names of the hosts in ~/.ssh/config. */
  aliases: method('ssh.aliases', {}).returns<string[]>(),
};
