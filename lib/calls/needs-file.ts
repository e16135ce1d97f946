import { z } from "zod";
import { tryParse } from "@/lib/errors/parse";
import { UnreadableFile } from "@/lib/files/unreadable-file";
import { MAX_CALLS } from "./limits";

const words = z.string().trim().max(255);
const call = z
  .string()
  .trim()
  .min(1)
  .describe("`METHOD /path`, a curl command or a GraphQL document. Write `:name` for a place that the user picks.");

const entry = z.strictObject({ call, why: words.nullish().describe("What the tool makes this call for.") });

export const needsFileSchema = z.strictObject({
  name: words.nullish().describe("The tool's name. It names the token."),
  description: words.nullish().describe("What the tool does."),
  places: z
    .record(z.string().regex(/^\w{1,60}$/), words)
    .nullish()
    .describe("For each placeholder, which group or project the user should pick."),
  calls: z
    .array(z.union([call, entry], "must be a call, or have `call` and optionally `why`"))
    .min(1)
    .max(MAX_CALLS)
    .describe("Every call that the tool makes."),
});

export interface NeedsFile {
  readonly name?: string;
  readonly description?: string;
  readonly places?: Readonly<Record<string, string>>;
  readonly calls: readonly { readonly call: string; readonly why?: string }[];
}

export function needsFileOf(path: string, document: unknown): NeedsFile {
  const parsed = tryParse(needsFileSchema, document ?? {});
  if ("problems" in parsed) {
    const named = parsed.problems.slice(0, 5).map(({ field, message }) => `${field || "its content"} ${message}`);
    throw new UnreadableFile(path, {
      problem: `It is no needs file: ${named.join("; ")}.`,
      fix: "List the calls under `calls:`, each with `call` and `why`.",
    });
  }
  const { name, description, places, calls } = parsed.value;
  return {
    name: name ?? undefined,
    description: description ?? undefined,
    places: places ?? undefined,
    calls: calls.map((each) => (typeof each === "string" ? { call: each } : { ...each, why: each.why ?? undefined })),
  };
}
