import { z } from 'zod';
import { lessonSchema, type Seen } from '../model/lesson';
import { method, onConnection } from './contract';

export const teachApi = {
  /** Reads the terminal's session, and sends nothing. Without `prompt`, it proposes one. */
  look: method('teach.look', { ...onConnection, prompt: z.string().max(200).optional() }).returns<Seen>(),
  /** A device file that has passed its check, for `deviceFiles.add`. Nothing is stored yet. */
  write: method('teach.write', { ...onConnection, lesson: lessonSchema }).returns<{
    name: string;
    text: string;
    /** The data folder has a file for a device of this name. */
    replaces: boolean;
  }>(),
  /** Opens a plain terminal's link again, in the same tab, as this device. */
  use: method('teach.use', { ...onConnection, device: z.string().max(255) }).returns(),
};
