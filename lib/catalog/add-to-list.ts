import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { CORE_SCHEMA, load, mergeTag } from "js-yaml";
import { AppError } from "@/lib/errors/app-error";
import { decodeText } from "@/lib/files/decode-text";
import { readBytes } from "@/lib/files/read-bytes";
import { MAX_FILE_BYTES } from "./layout";
import type { NewFile } from "./new-files";
import type { SourceFile } from "./source";

function withNames(text: string, names: readonly string[]): string {
  const block = /^permissions:[ \t]*(?:#.*)?\n(?:[ \t]*(?:#.*)?\n)*([ \t]*)- .*\n(?:(?:[ \t]*(?:#.*)?\n)*\1- .*\n)*/m;
  const flow = /^(permissions:\s*\[[^\]#]*?)[\s,]*\]/m;
  const lines = (indent: string): string => names.map((name) => `${indent}- ${name}\n`).join("");
  if (block.test(text)) return text.replace(block, (list, indent: string) => list + lines(indent));
  if (flow.test(text))
    return text.replace(flow, (_, start: string) => `${start}${start.endsWith("[") ? "" : ", "}${names.join(", ")}]`);
  const bare = /^permissions:[ \t]*(?:#.*)?\n/m;
  return bare.test(text) ? text.replace(bare, (key) => key + lines("  ")) : `${text}permissions:\n${lines("  ")}`;
}

function parsed(text: string): unknown {
  try {
    return load(text, { schema: CORE_SCHEMA.withTags(mergeTag) });
  } catch {
    return undefined;
  }
}

/** The file with more `permissions`. It edits the text, so that comments and layout stay, and checks the outcome. */
export function withPermissions(root: string, { path, document }: SourceFile, names: readonly string[]): NewFile {
  const bytes = readBytes(join(root, path), MAX_FILE_BYTES);
  const text = withNames(decodeText(path, bytes).replace(/\n?$/, "\n"), names);
  const permissions = [...[document?.permissions ?? []].flat(), ...names];
  if (!isDeepStrictEqual(parsed(text), { ...document, permissions })) {
    throw new AppError(
      "unprocessable",
      `The "permissions" of ${path} are not a plain list, so add ${names.join(", ")} there yourself. Nothing was written.`,
    );
  }
  return { path, text: bytes.includes("\r") ? text.replaceAll("\n", "\r\n") : text, replace: true };
}
