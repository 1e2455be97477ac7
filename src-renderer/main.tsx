import './state/no-eval';
import './ui/kit.css';
import { type Feature, installFeatures } from './feature';
import { followConsole } from './state/console';

installFeatures(Object.values(import.meta.glob<Feature>('./*/feature.{ts,tsx}', { eager: true, import: 'default' })));
followConsole();
