import { and } from "drizzle-orm";
import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import type { TokenType } from "@/lib/catalog/types";
import { toId } from "@/lib/db/columns";
import { botLevels } from "@/lib/directory/bots";
import { accessLevelsHeld, atOrBelow, findPlaces, searchPlaces } from "@/lib/directory/places";
import { list, wholeNumber } from "@/lib/errors/fields";
import { readSwitches } from "@/lib/governance/switches";
import { isVisible } from "@/lib/policy/roles";
import { mayUseFineGrained } from "@/lib/policy/switches";
import type { PlaceType } from "@/lib/policy/types";
import { whyNotOffered } from "@/lib/tokens/legacy-offer";
import { catalogView } from "./catalog-view";
import { forPages, signedIn, whereAllowed } from "./page-route";
import { placeView } from "./place-view";
import { type LegacyScopeView, legacyScopeView } from "./token-view";
import { rulesAround, type WizardRule } from "./wizard-rules";

/** What the wizard must know of the person and the server's limits. */
export interface WizardFacts {
  readonly username: string;
  readonly admin: boolean;
  readonly accessLevelsHeld: readonly number[];
  /** The roles that they may give a bot, by their own role in its place. */
  readonly botLevels: Readonly<Record<PlaceType, Readonly<Record<number, readonly number[]>>>>;
  /** By the server's clock. */
  readonly now: string;
  readonly maxLifetimeDays: number;
  readonly rules: readonly WizardRule[];
  /** Whether a new token of each type may be fine-grained. */
  readonly fineGrained: Readonly<Record<TokenType, boolean>>;
  /** The legacy scopes that a new token of each type may hold. */
  readonly legacyScopes: Readonly<Record<TokenType, readonly LegacyScopeView[]>>;
}

async function wizardFacts(context: RequestContext): Promise<WizardFacts> {
  const { db, catalog, user, now, services } = context;
  const rules = await rulesAround(context);
  const switches = await readSwitches(db);
  const offered = (botPlaceType: PlaceType | null): LegacyScopeView[] =>
    [...catalog.legacyScopes.values()]
      .filter((scope) => !whyNotOffered(scope, { admin: user.admin && !botPlaceType, botPlaceType }, switches))
      .map(({ name }) => legacyScopeView(catalog, name));
  // A bot does not exist before its token, so it cannot have been chosen.
  const forBots = switches.fineGrainedTokens === "on";
  return {
    username: user.username,
    // In Admin Mode a fine-grained token has none of an admin's powers.
    admin: user.admin && !switches.adminMode,
    accessLevelsHeld: await accessLevelsHeld(db, user.id),
    botLevels: { group: botLevels(catalog, user, "group"), project: botLevels(catalog, user, "project") },
    now: now.toISOString(),
    maxLifetimeDays: Math.min(
      services.settings.maxLifetimeDays,
      rules.find(({ path }) => path === null)?.max_lifetime_days ?? Infinity,
    ),
    rules,
    fineGrained: { personal: mayUseFineGrained(switches, user.id), group: forBots, project: forBots },
    legacyScopes: { personal: offered(null), group: offered("group"), project: offered("project") },
  };
}

export const wizardRoutes: Route[] = [
  route({
    ...forPages,
    method: "GET",
    path: "/pages/catalog",
    summary: "Show each permission with the operations it unlocks",
    authorization: signedIn,
    handle: ({ catalog, services }) => catalogView(catalog, services),
  }),
  route({
    ...forPages,
    method: "GET",
    path: "/pages/wizard",
    summary: "Show the limits on a new token",
    authorization: signedIn,
    handle: wizardFacts,
  }),
  route({
    ...forPages,
    method: "GET",
    path: "/pages/places",
    summary: "Search groups and projects, or look them up by path",
    authorization: signedIn,
    params: paging.extend({
      search: z.string().max(255).default(""),
      paths: list(z.string()).optional(),
      within: wholeNumber.optional(),
      for: z.literal("holding").optional(),
    }),
    handle: async (context) => {
      const { db, user, params } = context;
      const among = and(
        params.for && whereAllowed(context, "create_resource_access_token"),
        params.within === undefined ? undefined : atOrBelow([toId(params.within) ?? 0]),
      );
      if (!params.paths) return (await searchPlaces(db, user, params.search, params, among)).map(placeView);
      return (await findPlaces(db, user.id, params.paths)).filter((place) => isVisible(user, place)).map(placeView);
    },
  }),
];
