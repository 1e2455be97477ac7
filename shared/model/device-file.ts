export const MAX_DEVICE_FILE_BYTES = 256 * 1024;
const MOST_MISTAKES = 20;

export interface Mistake {
  /** Counted from 1. */
  line: number;
  message: string;
}

export interface ListedDevice {
  name: string;
  label: string;
  /** Written as code, a file inside the program, or a file in the data folder. */
  origin: 'family' | 'built-in' | 'own';
  extends: string | null;
  unconfirmed: boolean;
  /** Only for a file in the data folder. */
  path: string | null;
  /** With any, the file is not used. */
  mistakes: Mistake[];
}

export interface CheckedFile {
  /** Null where the file is too wrong to be replayed. */
  name: string | null;
  /** How many were replayed. */
  transcripts: number;
  /** The commands whose values no transcript gives. */
  untested: string[];
  mistakes: Mistake[];
}

export function describeMistakes(file: string, mistakes: readonly Mistake[]): string {
  const lines = mistakes.slice(0, MOST_MISTAKES).map(({ line, message }) => `${file}, line ${line}: ${message}`);
  return [...lines, ...(mistakes.length > MOST_MISTAKES ? [`And ${mistakes.length - MOST_MISTAKES} more.`] : [])].join(
    '\n',
  );
}
