import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { RequestContext } from "@/lib/api/route";
import type { PlaceType } from "@/lib/policy/types";

/** Something that a handler asks for after its declared permissions have passed. */
export interface FurtherNeed {
  readonly permissions: readonly string[];
  /** Default: the call's own. */
  readonly boundary?: FoundBoundary;
  /** On a group: they are needed on each project, or each group, inside it. */
  readonly inside?: PlaceType;
  /** Reads on from "It needs this": `to make a label that does not exist yet`. */
  readonly purpose: string;
  /** The call may pass without it, or the asker may not know. It is then mentioned, and not granted. */
  readonly perhaps?: boolean;
  /** The handler lets this through whatever the owner's role. */
  readonly anyRole?: boolean;
  /** The handler asks this of the owner's role alone, and no scope is needed. */
  readonly roleOnly?: boolean;
}

export interface PlannedCall {
  /** Visible to the asker. A placeholder, or a place beyond the asking token, has a negative id and nothing in it. */
  readonly boundary: FoundBoundary;
  /** Not validated. Any may be a placeholder. */
  readonly params: Readonly<Record<string, unknown>>;
  /** Whose token would make the call. */
  readonly ownerId: number;
}

/** Foretells a handler's own `require`, `check` and `permitted`, so that a suggested token passes those as well. */
export interface FurtherNeeds {
  /** The parameters that `find` reads. These leave the browser, so none may hold a secret. */
  readonly params: readonly string[];
  /** It must only read, and must tell nothing that the asker could not read. */
  find(asker: RequestContext, call: PlannedCall): readonly FurtherNeed[] | Promise<readonly FurtherNeed[]>;
}

export const always = (need: FurtherNeed): FurtherNeeds => ({ params: [], find: () => [need] });
