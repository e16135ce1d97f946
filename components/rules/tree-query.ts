import { MAX_TEXT_LENGTH } from "@/lib/tokens/limits";

export function readTreeQuery(params: URLSearchParams): { tree: string; search: string } {
  const text = (name: string): string => (params.get(name) ?? "").slice(0, MAX_TEXT_LENGTH).toWellFormed();
  return { tree: text("tree"), search: text("search") };
}
