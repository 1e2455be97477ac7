// The little of net-snmp that Craftport uses. It ships no types.
declare module 'net-snmp' {
  import type { EventEmitter } from 'node:events';

  export interface Varbind {
    oid: string;
    type: number;
    value: unknown;
  }

  export interface Pdu {
    community?: string;
    varbinds: Varbind[];
    /** These four are a v1 trap's. */
    enterprise?: string | null;
    generic?: number;
    specific?: number;
    upTime?: number;
  }

  const snmp: {
    createReceiver(
      options: {
        disableAuthorization: boolean;
        includeAuthentication: boolean;
        dgramModule: { createSocket(): EventEmitter & { bind(): void } };
      },
      callback: (error: Error | null, notification?: { pdu: Pdu }) => void,
    ): unknown;
  };
  export default snmp;
}
