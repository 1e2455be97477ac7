import { loginOf } from '../../../protocols/prompt/login';
import { lmt } from './grammar';

/** As 11.6.7 shows it. */
export const logIn = loginOf(lmt);
