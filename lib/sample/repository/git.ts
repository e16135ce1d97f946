import { createHash, randomBytes } from "node:crypto";

/** A sample repository has one branch and keeps no history. */
export const DEFAULT_BRANCH = "main";

export const isDefaultBranch = (ref: string): boolean =>
  [DEFAULT_BRANCH, `refs/heads/${DEFAULT_BRANCH}`, "HEAD"].includes(ref);

export const newCommitId = (): string => randomBytes(20).toString("hex");

/** The stored form of a file's bytes. `blobId` is the id that Git would give them. */
export function blobOf(bytes: Buffer): { contentBase64: string; blobId: string } {
  const blobId = createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
  return { contentBase64: bytes.toString("base64"), blobId };
}
