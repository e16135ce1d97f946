import { z } from "zod";

export const timestamp = z.iso.datetime();

/** What users wrote goes out as text or as a download, never as a type that a browser would run. */
export const plainText = (content: string | Uint8Array<ArrayBuffer>): Response =>
  new Response(content, { headers: { "Content-Type": "text/plain; charset=utf-8" } });

export const plainTextSchema = z.string().meta({ contentMediaType: "text/plain" });
