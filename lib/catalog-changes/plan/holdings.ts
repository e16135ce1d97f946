import { keepsName } from "@/lib/catalog/renames";
import type { Catalog } from "@/lib/catalog/types";
import { grantsOf } from "@/lib/policy/scopes";
import type { Grant, Rule, TokenFacts } from "@/lib/policy/types";
import type { StoredName } from "./types";

export interface Held {
  /** Live tokens that have it in a scope or an approval. */
  tokens: number;
  rules: number;
}

/** Counts what stores each name. */
export class Holdings {
  private readonly counts = new Map<StoredName, Held>();
  private readonly splits: Catalog["renames"];
  /** A rule can reach any token. */
  readonly inRules = new Set<StoredName>();

  constructor(catalogs: readonly Catalog[], rules: readonly Rule[]) {
    this.splits = catalogs.flatMap(({ renames }) => renames).filter((each) => keepsName(each) && !each.reversed);
    for (const rule of rules) {
      for (const name of new Set(this.namesIn(rule.forbiddenPermissions))) {
        this.of(name).rules += 1;
        this.inRules.add(name);
      }
    }
  }

  of(name: StoredName): Held {
    const held = this.counts.get(name) ?? { tokens: 0, rules: 0 };
    this.counts.set(name, held);
    return held;
  }

  /** Returns the token's names. */
  add(token: TokenFacts): Set<StoredName> {
    const { approvals } = token.ruleFacts;
    const names = new Set([
      ...grantsWithApprovals(token).flatMap((grant): StoredName[] =>
        grant.kind === "legacy"
          ? grant.scopes.map((name) => `scope ${name}` as const)
          : grant.scopes.flatMap(({ permissions }) => this.namesIn(permissions)),
      ),
      ...approvals.flatMap(({ struck }) => this.namesIn(struck)),
    ]);
    for (const name of names) this.of(name).tokens += 1;
    return names;
  }

  private namesIn(list: readonly string[]): StoredName[] {
    const unsplit = this.splits.filter(
      ({ from, to }) => list.includes(from) && !to.every((name) => list.includes(name)),
    );
    return [...list.map((name) => `bundle ${name}` as const), ...unsplit.map(({ from }) => `unsplit ${from}` as const)];
  }
}

export function grantsWithApprovals(token: TokenFacts): Grant[] {
  const reviewed = token.ruleFacts.approvals.flatMap(({ answered, approved }) => [answered, approved ?? []].flat());
  return [...grantsOf(token), ...reviewed.map(({ grant }) => grant)];
}
