import type { RequestContext } from "@/lib/api/route";
import { findPlace } from "@/lib/directory/places";
import { AppError, found } from "@/lib/errors/app-error";
import { findToken, type Token } from "@/lib/tokens/token";

export const INSTANCE = { type: "instance" } as const;

/** GitLab answers 401 for another person's tokens, whether or not they exist. */
export const notYours = (): AppError => new AppError("unauthorized", "401 Unauthorized", { reason: "not_owner" });

export type TokenAction = "read" | "update" | "rotate" | "revoke";

/**
 * The user boundary reaches only the caller's own tokens. A group's or project's need the permission on that place, and
 * anyone else's need it at the instance boundary, so an admin's narrow token does not reach everyone's.
 */
export async function reachableToken(context: RequestContext, id: unknown, action: TokenAction): Promise<Token> {
  const { db, user, check, require } = context;
  const token = await findToken(db, id);
  if (token?.userId === user.id) return token;
  const home = token?.bot && (await findPlace(db, user.id, token.bot.placeType, token.bot.placeId));
  if (token && home && check([`${action}_resource_access_token`], home).allowed) return token;
  if (!user.admin) throw notYours();
  require([`${action}_personal_access_token`], INSTANCE);
  return found(token);
}

export async function callingToken({ db, caller }: RequestContext): Promise<Token> {
  return found(caller.kind === "token" ? await findToken(db, caller.token.id) : null);
}
