// How a secret announces itself in text that no catalog describes.

const FOREIGN_WORDS = [
  ...['contraseña', 'hasło', 'lösenord', 'şifre', 'jelszó', 'parolă', 'schlüssel', 'mật khẩu'],
  ...['пароль', 'парола', 'κωδικός', 'סיסמה', 'كلمة المرور', 'รหัสผ่าน'],
  ...['密码', '密碼', '口令', 'パスワード', '暗証番号', '비밀번호', '암호'],
];

/** Wire text holds one byte to a character, so a word is also sought as its UTF-8 bytes. */
function spellingsOf(word: string): string[] {
  const cased = [word, word.toUpperCase(), word.slice(0, 1).toUpperCase() + word.slice(1)];
  const asBytes = (text: string): string => encodeURI(text).replaceAll('%', '\\x');
  return [...new Set([word, ...cased.map(asBytes)])];
}

const PASSWORD = [
  'pass(?:words?|wort|wd|ord|[ -]?phrase|[ -]?code)|kennwort|mot de passe|wachtwoord|contrasena|palavra-passe',
  'salasana|adgangskode|losenord|secret|community|credentials?',
  ...FOREIGN_WORDS.flatMap(spellingsOf),
].join('|');

/** These are parts of other words too, as in `ping`. A colour's sequence ends in a letter, and may lead one. */
const SHORT_WORD = `(?:pin|puk|psk|pwd|otp|key|token|senha|clave|parola|heslo|haslo|sifre)(?=[^a-z])`;
const WORD_START = String.raw`(?<![a-z](?<![\d[]m))(?<!(?:any|\ba) )`;
const SHORT = `${WORD_START}(?:${SHORT_WORD}|(?:pass|pw|code)(?= ?[:=>](?<!(?:error|exit|status) code.?.)))`;

/** The last three hold the APN's password on Quectel and SIMCom modems. */
const SECRET_NAME = 'PIN(?!G)|PUK|PWD|PASS|LCK|AUTH|KEY|PSK|CRED|SECRET|ICSGP|CSTT|CNCFG';
const AT_SIGN = '[+*^$#%]';
const COMMAND_WITH_VALUES = String.raw`AT[\w&]{0,24}${AT_SIGN}\w{1,24} ?=(?!\?)`;
/** An AT command named after a secret, a dial string that changes a PIN (22.030, 6.6), and a URL's user. */
const CARRIER = [
  String.raw`${AT_SIGN}\w{0,12}(?:${SECRET_NAME})\w{0,12} ?=(?!\?)`,
  String.raw`\*\*0[345]2?\*`,
  String.raw`://[^\s/:@]{1,64}:(?!\d{0,5}(?:[/\s"]|$))`,
].join('|');

/** Each pattern ends where the secret may begin. */
export const KEYWORD = new RegExp(`${PASSWORD}|${SHORT}|(?:api|auth|priv)key|${CARRIER}`, 'i');
/** The keywords that are seldom anything else. */
export const SURE_KEYWORD = new RegExp(`(?:${PASSWORD})(?=[ :=])|${CARRIER}`, 'i');
/** A secret inside another command's value: `SET MIS AT+CPIN="1234"`. */
export const NESTED_SECRET = new RegExp(CARRIER, 'i');
/** Any command with values inside another's, since its name may be misspelt. */
export const NESTED_COMMAND = new RegExp(`${COMMAND_WITH_VALUES}|${CARRIER}`, 'i');
/** The same in a text that is whole, where one number that is too short for a PIN may stay. */
export const NESTED_VALUES = new RegExp(String.raw`${COMMAND_WITH_VALUES}(?!\d{1,3}$)|${CARRIER}`, 'i');

export const namesSecret = (name: string): boolean => new RegExp(SECRET_NAME, 'i').test(name);

/** Where the text after the first match begins. */
export function endOf(pattern: RegExp, text: string): number | undefined {
  const found = pattern.exec(text);
  return found ? found.index + found[0].length : undefined;
}

/** Whether the line that a device has left open asks for a secret. It holds no escape sequences. */
export function asksForSecret(line: string): boolean {
  const end = endOf(KEYWORD, line);
  return end !== undefined && /^[^:>?#$]{0,40}(?::|[>?]\s*$|\xef\xbc\x9a)/.test(line.slice(end));
}
