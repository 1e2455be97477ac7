import type { EngineHost } from '../../../protocols/engine';
import { PromptEngine } from '../../../protocols/prompt/engine';
import { Whereabouts } from './whereabouts';

/** The command shell of an Axell controller's Local Maintenance Terminal port. */
export class LmtEngine extends PromptEngine {
  constructor(host: EngineHost) {
    super(host, new Whereabouts());
  }
}
