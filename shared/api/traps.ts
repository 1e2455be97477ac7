import { z } from 'zod';
import type { Choice } from '../catalog/types';
import type { Trap, TrapReceiverStatus } from '../model/trap';
import { following, method, type Page } from './contract';

export const trapsApi = {
  /** The addresses of this laptop. */
  addresses: method('traps.addresses', {}).returns<Choice[]>(),
  /** Port 0 is any that is free. */
  listen: method('traps.listen', { host: z.string().max(100), port: z.int().min(0).max(65535) }).returns(),
  stop: method('traps.stop', {}).returns(),
  /** Answers once the status differs from that of `since`. */
  status: method('traps.status', following).returns<TrapReceiverStatus & { cursor: number }>(),
  /** The last traps. A flood pushes the older ones out. */
  received: method('traps.received', following).returns<Page<Trap>>(),
};
