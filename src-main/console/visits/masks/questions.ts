import { KEYWORD } from '#shared/catalog/secret-words';
import type { DeviceText } from './device-text';

const COMMAND_PROMPT = /[#$>%] ?$/;
const ASKS_FOR_USER =
  /(?:log ?in|user ?(?:name|id)?|benutzer\w*|utilisateur|identifiant|usuario|utente)(?: as)? ?[:>] *$/i;
/** Commands that ask for a password, which a paste gives before the question has come. */
const LEADS_TO_QUESTION = /^\s*(?:su|sudo|doas|en|ena|enable|super|login|passwd|ssh|scp|sftp|ftp|telnet)(?:\s|$)/i;

/** Tells, with no catalog to go by, whether the line that is being typed answers a question about a secret. */
export class Questions {
  #secret: 'none' | 'asked' | 'answered' = 'none';
  #givingUser = false;

  constructor(private readonly device: DeviceText) {}

  get answering(): boolean {
    return this.#secret !== 'none';
  }

  /** At a line's first key. `ahead` where the device has not yet answered the line before. */
  begin(ahead: boolean): void {
    const prompt = ahead ? '' : this.device.openLine;
    this.#givingUser = ASKS_FOR_USER.test(prompt);
    if (ahead) return;
    // A log line may stand between a question and its answer, so only a prompt for something else ends the question.
    if (KEYWORD.test(`${prompt} `)) this.#secret = 'asked';
    else if (this.#givingUser || COMMAND_PROMPT.test(prompt)) this.#secret = 'none';
    else if (this.device.heardKeyword) this.#secret = 'asked';
    else if (this.#secret === 'answered') this.#secret = 'none';
    this.device.heardKeyword = false;
  }

  enter(line: string): void {
    if (this.answering) this.#secret = 'answered';
    else if (this.#givingUser || LEADS_TO_QUESTION.test(line)) this.#secret = 'asked';
  }
}
