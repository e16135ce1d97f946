import { z } from "zod";
import { shownToken } from "@/lib/api/pages/tokens";
import type { RequestContext } from "@/lib/api/route";
import { findPlace } from "@/lib/directory/places";
import { AppError, unavailable } from "@/lib/errors/app-error";
import { blankAsAbsent, wholeNumber } from "@/lib/errors/fields";
import { assertAlive, assertMayWield } from "@/lib/tokens/changeable";
import type { Token } from "@/lib/tokens/token";

export const tokenId = z.object({ id: z.string() });

export const days = blankAsAbsent(wholeNumber.refine((count) => count >= 1, "must be at least 1")).describe(
  "Look only this many days back, today included. Default: as far as the log goes.",
);

/** Advice drawn from a log that lacks the last calls could take away what they needed. */
export async function flushLog({ db, services }: RequestContext): Promise<void> {
  if (!(await services.decisions.flush(db))) throw unavailable("The decision log could not be brought up to date.");
}

async function assertMayChange(context: RequestContext, token: Token, how: "narrow" | "widen"): Promise<void> {
  const { db, catalog, user, caller, check, now } = context;
  assertAlive(token, now);
  const home = token.bot && (await findPlace(db, user.id, token.bot.placeType, token.bot.placeId));
  if (token.bot && !check(["update_resource_access_token"], home).allowed)
    throw new AppError("forbidden", "Your role lets you see this token, but not change it.", {
      reason: "role_too_low",
    });
  if (how === "widen") await assertMayWield(db, catalog, caller, token);
}

/** Anyone but its keepers gets the same 404 as for no token. */
export async function tokenToChange(context: RequestContext, id: string, how: "narrow" | "widen"): Promise<Token> {
  const token = await shownToken(context, id);
  await assertMayChange(context, token, how);
  // Versions start again with each secret, so a page from before a rotation could match by chance.
  if (String(token.id) !== id) throw stale("The token has been rotated since this page was read.");
  return token;
}

/** For a page to say beforehand, in place of a button that would fail. */
export function whyUnchangeable(
  context: RequestContext,
  token: Token,
  how: "narrow" | "widen",
): Promise<string | null> {
  return assertMayChange(context, token, how).then(
    () => null,
    (error: unknown) => {
      if (error instanceof AppError && error.code !== "unavailable") return error.message;
      throw error;
    },
  );
}

export const stale = (what: string): AppError =>
  new AppError("conflict", `${what} Nothing was changed. Look at it again.`, { field: "version", reason: "stale" });

export function assertVersion(token: Token, version: number): void {
  if (token.version !== version) throw stale("The token has been edited since this page was read.");
}
