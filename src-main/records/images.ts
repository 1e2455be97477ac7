/** Told by their first bytes, whatever they are called. */
const IMAGE_KINDS = { jpg: /^ffd8ff/, png: /^89504e470d0a1a0a/, webp: /^52494646.{8}57454250/ };

/** The ending that such a file has. Undefined for anything but JPEG, PNG and WebP. */
export function imageKindOf(bytes: Buffer): string | undefined {
  return Object.entries(IMAGE_KINDS).find(([, start]) => start.test(bytes.toString('hex', 0, 12)))?.[0];
}
