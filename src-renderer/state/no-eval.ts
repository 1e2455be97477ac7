// Loaded before any schema: zod would otherwise try `new Function`, which our CSP reports as a violation.
import { config } from 'zod';

config({ jitless: true });
