import type { RequestContext } from "@/lib/api/route";
import { AppError, found } from "@/lib/errors/app-error";
import { findToken, type Token } from "@/lib/tokens/token";

export const INSTANCE = { type: "instance" } as const;

/** GitLab answers 401 for another person's tokens, whether or not they exist. */
export const notYours = (): AppError => new AppError("unauthorized", "401 Unauthorized", { reason: "not_owner" });

/**
 * The user boundary reaches only the caller's own tokens. Anyone else's need the same permission at the
 * instance boundary, so an admin's narrow token does not reach everyone's.
 */
export async function reachableToken(context: RequestContext, id: unknown, permission: string): Promise<Token> {
  const token = await findToken(context.db, id);
  if (token?.userId === context.user.id) return token;
  if (!context.user.admin) throw notYours();
  context.require([permission], INSTANCE);
  return found(token);
}

export async function callingToken({ db, caller }: RequestContext): Promise<Token> {
  return found(caller.kind === "token" ? await findToken(db, caller.token.id) : null);
}
