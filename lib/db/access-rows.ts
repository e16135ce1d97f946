import { packing } from "./packed-row";
import { places, users } from "./schema/directory";
import { tokenApprovals, tokenRules } from "./schema/rules";
import { tokenScopes, tokens } from "./schema/tokens";

// What a token check reads. A table that is added here must be watched in change-log.ts too.

/** The columns that a token is judged by. A change to any of them is logged. */
export const TOKEN = packing(tokens, [
  "id",
  "digest",
  "userId",
  "lineageId",
  "legacyScopes",
  "createdAt",
  "expiresOn",
  "revokedAt",
  "overlapEndsAt",
  "paused",
  "allowedIps",
  "rateLimitPerMinute",
]);
/** These only save needless writes, so a stale copy does no harm, and a change to them is not logged. */
export const USE = packing(tokens, ["lastUsedAt", "lastUsedIps", "overlapUsedAt", "overlapIps"]);
export const SCOPE = packing(tokenScopes, ["access", "placeId", "permissions"]);
export const APPROVAL = packing(tokenApprovals);
export const RULE = packing(tokenRules);
export const USER = packing(users);
export const PLACE = packing(places);
