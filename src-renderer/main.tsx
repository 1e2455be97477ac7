import './state/no-eval';
import './ui/kit.css';
import { createRoot } from 'react-dom/client';
import { type Feature, installFeatures } from './feature';
import { Window } from './shell/window';
import { followConsole } from './state/console';
import { loadPreferences } from './state/preferences';

installFeatures(Object.values(import.meta.glob<Feature>('./*/feature.{ts,tsx}', { eager: true, import: 'default' })));
followConsole();

// The first frame is already in the person's theme. Without the preferences, the defaults do.
await loadPreferences().catch(() => undefined);
createRoot(document.getElementById('window') as HTMLElement).render(<Window />);
