import { accessories } from './accessories';
import { accounts } from './accounts';
import { adopted } from './adopted';
import { applications } from './applications';
import { calls } from './calls';
import { dataCalls } from './data-calls';
import { dialogs } from './dialogs';
import { keypad } from './keypad';
import { line, otherProtocols } from './line';
import { organiser } from './organiser';
import { phone } from './phone';
import { quality } from './quality';
import { services } from './services';
import { sound } from './sound';

export const sonyEricssonEntries = [
  ...adopted,
  ...phone,
  ...quality,
  ...accounts,
  ...calls,
  ...services,
  ...dataCalls,
  ...organiser,
  ...keypad,
  ...sound,
  ...applications,
  ...dialogs,
  ...accessories,
  ...line,
  ...otherProtocols,
];
