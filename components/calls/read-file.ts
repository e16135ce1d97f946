import { MAX_CHARACTERS } from "@/lib/calls/limits";

export interface DroppedFile {
  readonly name: string;
  readonly text: string;
}

/** It is read here, and never uploaded. A refusal's message is for the person. */
export async function readFile(file: File): Promise<DroppedFile> {
  const { name, size } = file;
  if (size > MAX_CHARACTERS)
    throw new Error(
      `${name} is larger than the limit of 128 MiB. Save the HAR without content, or give a part of the log.`,
    );
  const [{ decodeText }, bytes] = await Promise.all([import("@/lib/files/decode-text"), file.arrayBuffer()]);
  // All that counts in a call is ASCII, so a log in an old code page reads as well as any.
  const text = decodeText(name, new Uint8Array(bytes), { otherwise: "windows-1252" });
  if (!/\S/.test(text)) throw new Error(`${name} is empty.`);
  return { name, text };
}
