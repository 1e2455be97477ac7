import './terminal.css';
import { lazy } from 'react';
import type { Feature } from '../feature';

const TerminalView = lazy(() => import('./terminal-view').then((module) => ({ default: module.TerminalView })));

export default {
  consoleViews: [{ name: 'terminal', label: 'Terminal', order: 10, keepMounted: true, view: TerminalView }],
} satisfies Feature;
