import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { AppError } from "@/lib/errors/app-error";
import { readSwitches } from "@/lib/governance/switches";
import { mayUseFineGrained, tokenTypeOf } from "@/lib/policy/switches";
import type { Grant, Person } from "@/lib/policy/types";
import type { RequestedGrant } from "@/lib/policy/within";
import { whyNotOffered } from "./legacy-offer";
import type { TokenRequest } from "./request";
import { refuse, resolveScopes } from "./resolve-scopes";

/** A request's grant, checked against the catalog, the directory and the switches. `held` is the grant that it replaces. */
export async function resolveGrant(
  db: Database,
  catalog: Catalog,
  owner: Person,
  { scopes, granular_scopes }: Pick<TokenRequest, "scopes" | "granular_scopes">,
  held?: Grant,
): Promise<RequestedGrant> {
  if (scopes && granular_scopes)
    throw new AppError("bad_parameter", "scopes, granular_scopes are mutually exclusive", { field: "scopes" });
  const switches = await readSwitches(db);
  if (granular_scopes) {
    if (held?.kind !== "granular" && !mayUseFineGrained(switches, owner.id)) {
      throw new AppError("forbidden", "Fine-grained tokens are switched off for this token's owner.", {
        field: "granular_scopes",
        reason: "feature_disabled",
      });
    }
    return {
      kind: "granular",
      scopes: await resolveScopes(db, catalog, owner, granular_scopes, held?.kind === "granular" ? held.scopes : []),
    };
  }
  if (!scopes) {
    throw new AppError("bad_parameter", "scopes, granular_scopes are missing, exactly one parameter must be provided", {
      field: "granular_scopes",
    });
  }
  for (const name of scopes.filter((each) => held?.kind !== "legacy" || !held.scopes.includes(each))) {
    const scope = catalog.legacyScopes.get(name);
    if (!scope)
      throw refuse(
        "scopes",
        `has an unknown scope: ${name}. The legacy scopes are: ${[...catalog.legacyScopes.keys()].join(", ")}`,
      );
    const why = whyNotOffered(scope, owner, switches);
    if (why) throw refuse("scopes", `has ${name}, ${why}`);
  }
  return { kind: "legacy", scopes: [...new Set(scopes)].sort(), tokenType: tokenTypeOf(owner) };
}
