import type { PanelName, Severity } from './site';

/** One result of the site check. What could not be read is a finding too, of severity `indeterminate`. */
export interface Finding {
  id: string;
  severity: Severity;
  text: string;
  /** What the device said. */
  evidence: string[];
  /** What to do, and the panel where it is done. */
  fix?: { text: string; panel?: PanelName };
}
