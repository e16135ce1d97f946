import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { accessLevelsHeld, findPlaces, searchPlaces } from "@/lib/directory/places";
import { list } from "@/lib/errors/fields";
import { isVisible } from "@/lib/policy/roles";
import { catalogView } from "./catalog-view";
import { forPages, signedIn } from "./page-route";
import { placeView } from "./place-view";

/** What the wizard must know of the person and the server's limits. */
export interface WizardFacts {
  readonly username: string;
  readonly admin: boolean;
  readonly accessLevelsHeld: readonly number[];
  /** By the server's clock. */
  readonly now: string;
  readonly maxLifetimeDays: number;
}

export const wizardRoutes: Route[] = [
  route({
    ...forPages,
    method: "GET",
    path: "/pages/catalog",
    summary: "Show each permission with the operations it unlocks",
    authorization: signedIn,
    handle: ({ catalog, services }) => catalogView(catalog, services.routes),
  }),
  route({
    ...forPages,
    method: "GET",
    path: "/pages/wizard",
    summary: "Show the limits on a new token",
    authorization: signedIn,
    handle: async ({ db, user, now, services }): Promise<WizardFacts> => ({
      username: user.username,
      admin: user.admin,
      accessLevelsHeld: await accessLevelsHeld(db, user.id),
      now: now.toISOString(),
      maxLifetimeDays: services.settings.maxLifetimeDays,
    }),
  }),
  route({
    ...forPages,
    method: "GET",
    path: "/pages/places",
    summary: "Search groups and projects, or look them up by path",
    authorization: signedIn,
    params: paging.extend({ search: z.string().max(255).default(""), paths: list(z.string()).optional() }),
    handle: async ({ db, user, params }) => {
      if (!params.paths) return (await searchPlaces(db, user, params.search, params)).map(placeView);
      return (await findPlaces(db, user.id, params.paths)).filter((place) => isVisible(user, place)).map(placeView);
    },
  }),
];
