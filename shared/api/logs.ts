import { z } from 'zod';
import type { Recording } from '../model/recording';
import { fileRefSchema, method } from './contract';

export const MAX_LOG_BYTES = 32 * 1024 * 1024;

export const logsApi = {
  /** A log that another terminal saved. With no `device`, that is worked out from its content. */
  open: method('logs.open', { file: fileRefSchema, device: z.string().optional() }).returns<Recording>(),
};
