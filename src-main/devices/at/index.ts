// All that a catalog file needs, in one import.
export { Book, type ErrorTables } from './book';
export { allBut, anyOf, caution, GIVEN, LEFT_OUT, noneOf } from './cautions';
export { adopt, at, type Entry, type FormSpec, topic, urc } from './entries';
export { custom, derived, headed, prose, readValues, repeated, rows, type Shape } from './shapes';
export { bare, flag, hex, num, octets, optional, pick, readAs, type Slot, str, word } from './slots';
