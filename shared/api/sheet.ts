import { z } from 'zod';
import type { FileRef } from '../model/job';
import { type LimitsInForce, limitsSchema } from '../model/levels';
import { cellEditSchema, type SheetFill, type SheetPreview, type SiteSheet } from '../model/sheet';
import { tableChoicesSchema } from '../model/table-file';
import { type Changes, fileRefSchema, following, method, onConnection } from './contract';

const edits = z.array(cellEditSchema).max(5000);
/** Takes the place of whatever is waiting to be written. It is stored only once the work is agreed to. */
const instead = { instead: edits.optional() };

export const sheetApi = {
  /** Reads the nodes and their levels first. */
  read: method('sheet.read', onConnection).returns<SiteSheet>(),
  watch: method('sheet.watch', { ...onConnection, ...following }).returns<Changes<{ sheet: SiteSheet }>>(),
  /** Sends nothing to the device. `afresh` first clears whatever is waiting to be written. */
  edit: method('sheet.edit', { ...onConnection, edits, afresh: z.boolean().optional() }).returns<SiteSheet>(),
  /** Matches a file's rows by serial number, or by rack and slot. */
  match: method('sheet.match', {
    ...onConnection,
    file: fileRefSchema,
    choices: tableChoicesSchema.optional(),
  }).returns<SheetFill>(),
  preview: method('sheet.preview', { ...onConnection, ...instead }).returns<SheetPreview>(),
  /** Answers with a job's id. With `reviewed`, the keys of a preview, it sends nothing else and asks nothing. */
  apply: method('sheet.apply', {
    ...onConnection,
    ...instead,
    reviewed: z.array(z.string()).optional(),
  }).returns<string>(),
  export: method('sheet.export', { ...onConnection, format: z.enum(['xlsx', 'csv']) }).returns<FileRef>(),
};

export const limitsApi = {
  read: method('limits.read', { device: z.string() }).returns<LimitsInForce[]>(),
  /** By kind of level. Null puts back the usual limits. */
  change: method('limits.change', {
    device: z.string(),
    limits: z.record(z.string(), limitsSchema.nullable()),
  }).returns<LimitsInForce[]>(),
};
