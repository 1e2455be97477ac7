import { builtinModules } from 'node:module';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import manifest from './package.json' with { type: 'json' };

// Native files and their loaders stay in node_modules; the rest is bundled, which starts faster.
const packages = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
const external = ['electron', ...packages, ...builtinModules, /^node:/];

export default defineConfig({
  main: {
    build: {
      outDir: 'out/main',
      target: 'node20',
      externalizeDeps: false,
      rollupOptions: {
        input: { craftport: 'src-main/hosts/cli/craftport.ts', electron: 'src-main/hosts/electron/main.ts' },
        external,
        // Side by side, so that any of them finds the renderer by the same relative path.
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    build: {
      outDir: 'out/preload',
      // A sandboxed preload cannot be a module.
      rollupOptions: { input: { preload: 'src-main/hosts/electron/preload.ts' }, output: { format: 'cjs' } },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [react()],
    build: { outDir: 'out/renderer', minify: true, rollupOptions: { input: 'src-renderer/index.html' } },
  },
});
