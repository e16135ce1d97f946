import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { requestJson } from "@/components/data/request";
import type { Reading, Unmatched } from "@/lib/calls/types";
import { useReading } from "./use-reading";

export interface Answer<T> {
  readonly reading?: Reading;
  /** Undefined while the text holds no call. */
  readonly data?: T;
  /** What the browser could not read, with what the server could not place. */
  readonly unmatched: readonly Unmatched[];
  /** What is shown is not yet the answer to the text as it stands. */
  readonly busy: boolean;
  readonly error: Error | null;
  readonly retry: () => void;
}

/** Asks the server about the calls in the text, as it is typed. `about` is the rest of the question. */
export function useAnswer<T extends { readonly unmatched: readonly Unmatched[] }>(
  question: "suggest" | "explain",
  text: string,
  about: object,
  version?: unknown,
): Answer<T> {
  const read = useReading(text);
  const { reading } = read;
  // A needs file's own words stay here too.
  const calls = reading?.calls.map(({ line, count, call }) => ({ line, count, call })) ?? [];
  const body = { ...about, calls };
  const query = useQuery({
    queryKey: ["calls", question, body, version],
    queryFn: ({ signal }) => requestJson<T>(`/api/v1/pages/calls/${question}`, { method: "POST", body, signal }),
    enabled: calls.length > 0,
    placeholderData: keepPreviousData,
  });
  const data = calls.length > 0 ? query.data : undefined;
  return {
    reading,
    data,
    unmatched: [...(reading?.unmatched ?? []), ...(data?.unmatched ?? [])].sort((a, b) => a.line - b.line),
    busy: read.behind || (calls.length > 0 && (query.isPending || query.isPlaceholderData)),
    error: read.error ?? query.error,
    retry: read.error ? read.retry : query.refetch,
  };
}
