import { z } from 'zod';

/** What a person says about a spreadsheet where the file leaves it open. */
export const tableChoicesSchema = z.object({
  sheet: z.string().optional(),
  /** A code page, such as `windows-1250`. */
  encoding: z.string().optional(),
  /** By the file's heading: the id or heading of our column, or '' to leave it unused. */
  columns: z.record(z.string(), z.string()).optional(),
});

export type TableChoices = z.infer<typeof tableChoicesSchema>;

/** The file's doubtful words as one code page spells them. */
export interface CodePageReading {
  encoding: string;
  label: string;
  sample: string;
}

/** How a spreadsheet is understood so far, and what a person can change about that. */
export interface TableLayout {
  /** Empty for CSV. */
  sheets: string[];
  /** The likeliest first. Empty where the file says its own encoding. */
  readings: CodePageReading[];
  /** Null while a person has to choose one of `readings`, or where there are none. */
  encoding: string | null;
  headings: { heading: string; sample: string; column: string | null }[];
  /** What a heading can stand for. */
  columns: { id: string; heading: string }[];
}

export const TABLE_FILE_TYPES = '.xlsx,.xlsm,.csv,.tsv,.txt';
