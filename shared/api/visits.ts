import { z } from 'zod';
import { type Letterhead, SIGNERS, strokesSchema } from '../model/certificate';
import type { FileRef } from '../model/job';
import type { Recording } from '../model/recording';
import type { RecorderStatus, Visit, VisitComparison, VisitList } from '../model/visit';
import { type Changes, fileRefSchema, following, method, onConnection } from './contract';

export const MOST_NOTE_LENGTH = 10_000;
export const MOST_STRUCK_LENGTH = 2000;
export const MOST_NAME_LENGTH = 200;

const onVisit = { visit: z.string().max(255) };
const name = z.string().trim().max(MOST_NAME_LENGTH).optional();

/** A visit that is being recorded is read as it stands at the call. */
export const visitsApi = {
  recorder: method('visits.recorder', { ...onConnection, ...following }).returns<Changes<RecorderStatus>>(),
  list: method('visits.list', {
    query: z.string().max(500).default(''),
    /** Looks through every command and reply too. */
    traffic: z.boolean().default(false),
  }).returns<VisitList>(),
  read: method('visits.read', onVisit).returns<Visit>(),
  recording: method('visits.recording', onVisit).returns<Recording>(),

  label: method('visits.label', {
    ...onVisit,
    site: name,
    technician: name,
    customer: name,
    workOrder: name,
  }).returns<Visit>(),
  addNote: method('visits.addNote', {
    ...onVisit,
    text: z.string().trim().min(1, 'Write something').max(MOST_NOTE_LENGTH),
  }).returns<Visit>(),
  removeNote: method('visits.removeNote', { ...onVisit, note: z.string() }).returns<Visit>(),
  /** Takes each line of `text` out of every file of a visit that has ended, for good. */
  strike: method('visits.strike', { ...onVisit, text: z.string().max(MOST_STRUCK_LENGTH) }).returns<{
    places: number;
  }>(),

  /** How each stood at its end. The earlier one is taken as "before". */
  compare: method('visits.compare', { ...onVisit, other: onVisit.visit }).returns<VisitComparison>(),
  report: method('visits.report', onVisit).returns<FileRef>(),
  /** The short document for the customer, and the digest of the visit that it stands on. */
  certificate: method('visits.certificate', onVisit).returns<{ file: FileRef; digest: string }>(),
  /** Refused unless the visit still has that digest. With no strokes, it takes the signature away. */
  sign: method('visits.sign', {
    ...onVisit,
    digest: z.string().max(64),
    signer: z.enum(SIGNERS),
    name: name.default(''),
    strokes: strokesSchema,
  }).returns(),
  /** Changes what is given, and answers with the whole. A null logo removes it. */
  letterhead: method('visits.letterhead', {
    company: name,
    logo: fileRefSchema.nullable().optional(),
  }).returns<Letterhead>(),
  /** One zip, with the report in it. */
  export: method('visits.export', onVisit).returns<FileRef>(),
  import: method('visits.import', { file: fileRefSchema }).returns<Visit>(),
  remove: method('visits.remove', onVisit).returns(),
};
