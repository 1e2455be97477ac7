/** The common flags. They may stand anywhere on the line. */
export interface Flags {
  device?: string;
  baud?: number;
  dataBits?: 5 | 6 | 7 | 8;
  parity?: 'none' | 'even' | 'odd' | 'mark' | 'space';
  stopBits?: 1 | 1.5 | 2;
  flow?: 'none' | 'rtscts' | 'xonxoff';
  address?: string;
  user?: string;
  key?: string;
  jump?: string;
  legacySsh?: boolean;
  rememberPassword?: boolean;
  /** In seconds. */
  timeout?: number;
  mux?: boolean;
  dial?: string;
  /** In minutes. */
  hangUpAfter?: number;
  yes?: boolean;
  json?: boolean;
}
