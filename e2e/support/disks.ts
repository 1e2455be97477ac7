// Disks that really fail, which permissions alone cannot do for root.
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, type TestContext } from 'vitest';
import { scratchFolder } from '#main/testing/rig';

export interface SmallDisk {
  path: string;
  fill(): void;
  lock(): void;
}

/** A quarter of a megabyte. Where it cannot be mounted, the test is skipped. */
export function smallDisk({ skip }: TestContext): SmallDisk {
  const path = scratchFolder();
  const mounted =
    process.platform === 'linux' && spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=256k', 'tmpfs', path]).status === 0;
  if (!mounted) skip('needs Linux, and the right to mount a tmpfs');
  onTestFinished(() => void execFileSync('umount', ['--lazy', path]));
  return {
    path,
    fill() {
      try {
        writeFileSync(join(path, 'filler'), Buffer.alloc(256 * 1024 + 1));
      } catch {
        // It has taken all the room that there was.
      }
    },
    lock: () => void execFileSync('mount', ['-o', 'remount,ro', path]),
  };
}
