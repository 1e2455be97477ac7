export interface Row {
  /** As the spreadsheet numbers it. */
  number: number;
  cells: string[];
}

/** One sheet's text, before anything is known of its columns. Empty rows are left out. */
export interface Grid {
  /** Null for CSV. */
  sheet: string | null;
  hidden: boolean;
  rows: Row[];
}
