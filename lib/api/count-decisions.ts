import type { BoundaryType } from "@/lib/catalog/types";
import type { UseKind } from "@/lib/db/schema/usage";
import { isVisible } from "@/lib/policy/roles";
import type { Boundary, Caller, Decision, Denial, PlaceType, TokenCaller } from "@/lib/policy/types";
import type { DecisionLog } from "@/lib/usage/decision-log";
import type { CallNote, Outcome, UseNote } from "@/lib/usage/notes";

/** A boundary, or just which one it is. Without a visibility, it is judged as it stands when advice is given. */
type Whereabouts = Boundary | { readonly type: PlaceType; readonly id: number };

/** Logs one request. Each thing counts once in it, however many GraphQL fields or rows share it. */
export interface DecisionCounter {
  /** A decision that answers the call. */
  decided(decision: Decision, boundary: Boundary | null, permissions: readonly string[], operation?: string): void;
  /** The query was let through a place, whatever the decision on reading the place itself. */
  entered(decision: Decision, boundary: Boundary, permissions: readonly string[], operation: string): void;
  /** The reply would be different if the token lacked these here. */
  relied(permissions: readonly string[], at: Whereabouts, operation?: string): void;
  listed(permissions: readonly string[], rows: PlaceType, askedAt: Boundary | null, operation?: string): void;
  /** The denial that ended the request, unless `decided` has seen it. */
  refused(denial: Denial, boundary: Boundary | null, declared: readonly string[]): void;
  actAs(caller: Caller): void;
  /** The handler runs, so this is a call even if it needs no permission. */
  admit(): void;
  finish(): void;
}

const ignore = (): void => {};
const UNCOUNTED: DecisionCounter = {
  decided: ignore,
  entered: ignore,
  relied: ignore,
  listed: ignore,
  refused: ignore,
  actAs: ignore,
  admit: ignore,
  finish: ignore,
};

/** Most requests have one key, which then need never be hashed. */
class Seen {
  #first: string | undefined;
  #all: Set<string> | undefined;

  isNew(key: string): boolean {
    if (this.#first === undefined) {
      this.#first = key;
      return true;
    }
    this.#all ??= new Set([this.#first]);
    return this.#all.size < this.#all.add(key).size;
  }
}

class TokenCounter implements DecisionCounter {
  readonly #decisions = new Seen();
  readonly #uses = new Seen();
  readonly #call: { -readonly [K in keyof CallNote]: CallNote[K] };
  #caller: TokenCaller;
  /** What the request as a whole counts as: its first denial, or else the first thing that it needed. */
  #headline: UseNote | null = null;
  #lastDenial: Denial | null = null;
  #admitted = false;

  constructor(
    private readonly log: DecisionLog,
    caller: TokenCaller,
    private readonly route: string,
    at: Date,
  ) {
    const { token, address } = caller;
    this.#caller = caller;
    this.#call = { tokenId: token.id, lineageId: token.ruleFacts.lineageId, address, at, sudo: false };
  }

  decided(decision: Decision, boundary: Boundary | null, permissions: readonly string[], operation = this.route): void {
    if (!decision.allowed) this.#lastDenial = decision;
    this.#countForReviewers(decision, boundary);
    // The owner reads this log, and must not learn from it that a hidden place exists.
    const shown = boundary && (decision.allowed || isVisible(this.#caller.user, boundary)) ? boundary : null;
    this.#use(
      "call",
      operation,
      permissions,
      shown?.type ?? null,
      shown,
      decision.allowed ? "allowed" : decision.reason,
    );
  }

  entered(decision: Decision, boundary: Boundary, permissions: readonly string[], operation: string): void {
    if (decision.allowed) this.#countForReviewers(decision, boundary);
    this.#use("entry", operation, permissions, boundary.type, boundary, "allowed");
  }

  relied(permissions: readonly string[], at: Whereabouts, operation = this.route): void {
    this.#use("check", operation, permissions, at.type, at, "allowed");
  }

  listed(permissions: readonly string[], rows: PlaceType, askedAt: Boundary | null, operation = this.route): void {
    this.#use("list", operation, permissions, rows, askedAt, "allowed");
  }

  refused(denial: Denial, boundary: Boundary | null, declared: readonly string[]): void {
    if (denial !== this.#lastDenial)
      this.decided(denial, boundary, denial.lacking.length > 0 ? denial.lacking : declared);
  }

  actAs(caller: Caller): void {
    if (caller.kind !== "token") return;
    this.#caller = caller;
    this.#call.sudo = caller.sudoBy !== undefined;
  }

  admit(): void {
    this.#admitted = true;
  }

  finish(): void {
    if (!this.#headline && this.#admitted) this.#use("call", this.route, [], null, null, "allowed");
    if (this.#headline) this.log.noteCall(this.#call, this.#headline);
  }

  #countForReviewers(decision: Decision, boundary: Boundary | null): void {
    const where = boundary && "id" in boundary ? boundary.id : boundary?.type;
    if (this.#decisions.isNew(`${where} ${decision.allowed || decision.reason}`))
      this.log.note({ lineageId: this.#call.lineageId, boundary, decision, at: this.#call.at });
  }

  #use(
    kind: UseKind,
    operation: string,
    permissions: readonly string[],
    boundaryType: BoundaryType | null,
    at: Whereabouts | null,
    outcome: Outcome,
  ): void {
    const placeId = at && "id" in at ? at.id : null;
    const restricted = at !== null && "visibility" in at && at.visibility !== "public";
    const key = `${kind} ${boundaryType} ${placeId} ${restricted} ${outcome} ${permissions} ${operation}`;
    if (!this.#uses.isNew(key)) return;
    const use = { key, kind, operation, permissions, boundaryType, placeId, restricted, outcome };
    if (!this.#headline || (this.#headline.outcome === "allowed" && outcome !== "allowed")) this.#headline = use;
    this.log.noteUse(this.#call, use);
  }
}

export const decisionCounter = (log: DecisionLog, caller: Caller, route: string, at: Date): DecisionCounter =>
  caller.kind === "token" ? new TokenCounter(log, caller, route, at) : UNCOUNTED;
