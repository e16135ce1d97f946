import { z } from "zod";
import type { TokenEffect } from "@/lib/api/directory/token-effects";
import type { RequestContext } from "@/lib/api/route";
import { externalIdSchema } from "@/lib/directory/directory-file";
import { AppError } from "@/lib/errors/app-error";
import { boolean } from "@/lib/errors/fields";
import { TRUST_DIRECTORY } from "@/lib/policy/scopes";
import { escalation } from "@/lib/tokens/escalation";

// An external id decides which outside resource a place stands for, so no group's owner may give one: only the instance.
export const syncing = {
  base: "/api/v1",
  status: 200,
  authorization: { permissions: ["sync_directory"], boundaryType: "instance" },
} as const;

export const reading = {
  base: "/api/v1",
  method: "GET",
  authorization: { permissions: ["read_directory"], boundaryType: "instance" },
} as const;

export const byExternalId = z.strictObject({ external_id: externalIdSchema.describe("The outside system's id.") });
export const changing = byExternalId.extend({
  dry_run: boolean.default(false).describe("Answer as the real call would, and change nothing."),
});
export const adopt = boolean.default(false).describe("Take over what has this name and no external id yet.");

export const CHANGES = ["created", "adopted", "updated", "deleted", "none"] as const;
export type Change = (typeof CHANGES)[number];
export const changeSchema = z.object({ change: z.enum(CHANGES) });

export const unknownId = (field: string, externalId: string, what: string): AppError =>
  new AppError("not_found", `404 Not Found - no ${what} has the external id ${externalId}`, { field });

/** What the other directory routes refuse to every token, these allow to one that holds trust_directory. */
export function requireTrust({ caller, check }: RequestContext, what: string, field?: string): void {
  if (caller.kind === "session" || check([TRUST_DIRECTORY], { type: "instance" }).allowed) return;
  throw escalation(`Only a fine-grained token that holds trust_directory can ${what}.`, field);
}

export function requireTrustForGains(context: RequestContext, effects: readonly TokenEffect[]): void {
  const { caller } = context;
  const gaining = effects.filter(({ gains }) => gains.length > 0);
  if (caller.kind === "token" && gaining.some(({ token }) => token.id === caller.token.id))
    throw escalation("A token cannot make a change by which it gains access itself.");
  if (gaining.length > 0) requireTrust(context, "make a change by which a token gains access");
}
