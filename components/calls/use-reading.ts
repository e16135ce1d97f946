import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { requestJson } from "@/components/data/request";
import { useDebounced } from "@/components/data/use-debounced";
import type { Reading, Vocabulary } from "@/lib/calls/types";

export interface ReadingState {
  /** Undefined for no text, and until the reader has loaded. */
  readonly reading?: Reading;
  /** The reading is not yet of the text as it stands. */
  readonly behind: boolean;
  readonly error: Error | null;
  readonly retry: () => void;
}

/** The parsers are large, so they are fetched only once there is something to read. */
async function loadReader(signal: AbortSignal): Promise<(text: string) => Reading> {
  const [{ readCalls }, vocabulary] = await Promise.all([
    import("@/lib/calls/read-calls"),
    requestJson<Vocabulary>("/api/v1/pages/calls/vocabulary", { signal }),
  ]);
  return (text) => readCalls(text, vocabulary);
}

/** Reads the text here, in the browser. Only `reading.calls` may be sent anywhere. */
export function useReading(text: string): ReadingState {
  const settled = useDebounced(text);
  const {
    data: read,
    error,
    refetch,
  } = useQuery({
    queryKey: ["call-reader"],
    queryFn: ({ signal }) => loadReader(signal),
    enabled: text !== "",
    refetchOnWindowFocus: false,
  });
  const reading = useMemo(() => (/\S/.test(settled) ? read?.(settled) : undefined), [read, settled]);
  return { reading, behind: settled !== text || (/\S/.test(text) && !read && !error), error, retry: refetch };
}
