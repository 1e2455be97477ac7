import { z } from 'zod';

export const SIGNERS = ['technician', 'customer'] as const;
export type Signer = (typeof SIGNERS)[number];

/** The box in which a signature is drawn. */
export const PAD = { width: 600, height: 160 };
export const MOST_SIGNATURE_POINTS = 5000;

const point = z.tuple([z.int().min(0).max(PAD.width), z.int().min(0).max(PAD.height)]);
export const strokesSchema = z
  .array(z.array(point).min(1))
  .refine((strokes) => strokes.flat().length <= MOST_SIGNATURE_POINTS, 'The signature is too long');
export type Strokes = z.infer<typeof strokesSchema>;

export const signatureSchema = z.object({
  signer: z.enum(SIGNERS),
  name: z.string(),
  at: z.number(),
  /** Of the visit as it was signed. The signature counts for no other. */
  digest: z.string(),
  strokes: strokesSchema,
});
export type Signature = z.infer<typeof signatureSchema>;

/** Whose certificate it is. It is kept between visits. */
export interface Letterhead {
  company: string;
  /** A `data:` address. */
  logo: string | null;
}

/** As an SVG path, in which a lone point is a dot. */
export function pathOfStrokes(strokes: Strokes): string {
  return strokes.map((stroke) => `M${stroke.map((xy) => xy.join(' ')).join('L')}h0`).join('');
}
