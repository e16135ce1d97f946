import { useQuery } from "@tanstack/react-query";
import { useEffect } from "react";
import type { Setting } from "./draft";

export type LaterSteps = typeof import("./later-steps");

export const loadLaterSteps = (): Promise<LaterSteps> => import("./later-steps");

/** Once `isWanted`, fetches the code of the steps after Access, and gets the search ready. */
export function useLaterSteps(isWanted: boolean, { catalog }: Setting): { later?: LaterSteps; hasFailed: boolean } {
  const { data: later, isError } = useQuery({
    queryKey: ["later steps"],
    queryFn: loadLaterSteps,
    enabled: isWanted,
    staleTime: "static",
    structuralSharing: false,
  });
  useEffect(() => later?.prepareSearch(catalog.categories), [later, catalog]);
  return { later, hasFailed: isError };
}
