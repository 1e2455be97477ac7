import { z } from 'zod';
import type { FileRef } from '../model/job';
import { bytesSchema, fileRefSchema, method } from './contract';

/** A file that outlasts Craftport, and where it is. */
export type KeptFile = Required<FileRef>;

const name = z.string().min(1).max(255);

/** What the window asks of the computer that it runs on. */
export const desktopApi = {
  /** Electron asks where, and answers null if that is dismissed. In a browser it goes to the Downloads folder. */
  save: method('desktop.save', { name, content: z.union([fileRefSchema, bytesSchema]) }).returns<KeptFile | null>(),
  /** Electron only: a browser makes its PDF by printing. */
  savePdf: method('desktop.savePdf', { name, page: fileRefSchema }).returns<KeptFile | null>(),
  showInFolder: method('desktop.showInFolder', { file: fileRefSchema }).returns(),
  /** Electron only: a browser has its own. 0 is back to the usual size. */
  zoom: method('desktop.zoom', { step: z.literal([-1, 0, 1]) }).returns(),
  /** For a bug report: the system, its ports, and the main process's log. Nothing that crossed a line is in it. */
  diagnostics: method('desktop.diagnostics', {}).returns<string>(),
};
