import { inArray } from "drizzle-orm";
import { z } from "zod";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { users } from "@/lib/db/schema/directory";
import { findUserByLogin } from "@/lib/directory/users";
import { AppError } from "@/lib/errors/app-error";
import { boolean, list } from "@/lib/errors/fields";
import { changeSwitches, readSwitches } from "@/lib/governance/switches";
import type { Switches } from "@/lib/policy/types";

const MAX_CHOSEN_USERS = 1000;
const fineGrained = z.enum(["on", "off", "chosen"]);

const settingsSchema = z.object({
  fine_grained_tokens: fineGrained,
  fine_grained_users: z.array(z.string()),
  admin_mode: z.boolean(),
  external_authorization: z.boolean(),
  features: z.record(z.string(), z.boolean()),
});
export type SettingsJson = z.output<typeof settingsSchema>;

async function settingsJson({ db, catalog }: RequestContext, switches: Switches): Promise<SettingsJson> {
  const chosen = await db
    .select({ username: users.username })
    .from(users)
    .where(inArray(users.id, [...switches.chosenUserIds]))
    .orderBy(users.username);
  return {
    fine_grained_tokens: switches.fineGrainedTokens,
    fine_grained_users: chosen.map(({ username }) => username),
    admin_mode: switches.adminMode,
    external_authorization: switches.externalAuthorization,
    features: Object.fromEntries(catalog.features.map(({ key }) => [key, !switches.featuresOff.includes(key)])),
  };
}

async function idsOf({ db }: RequestContext, usernames: readonly string[]): Promise<number[]> {
  const ids = new Set<number>();
  for (const username of usernames) {
    const user = await findUserByLogin(db, username.replace(/^@/, ""));
    if (!user)
      throw new AppError("unprocessable", `fine_grained_users has ${username}, who is not a user`, {
        field: "fine_grained_users",
      });
    ids.add(user.id);
  }
  return [...ids].sort((a, b) => a - b);
}

export const instanceSettingsRoutes: Route[] = [
  route({
    method: "GET",
    base: "/api/v1",
    path: "/admin/settings",
    summary: "Show the instance's switches",
    authorization: { permissions: ["read_application_setting"], boundaryType: "instance" },
    returns: settingsSchema,
    handle: async (context) => settingsJson(context, await readSwitches(context.db)),
  }),
  route({
    method: "PUT",
    base: "/api/v1",
    path: "/admin/settings",
    summary: "Change the instance's switches",
    authorization: { permissions: ["update_application_setting"], boundaryType: "instance" },
    params: z
      .strictObject({
        fine_grained_tokens: fineGrained,
        fine_grained_users: list(z.string().max(255)).refine(
          (names) => names.length <= MAX_CHOSEN_USERS,
          `has too many entries (maximum is ${MAX_CHOSEN_USERS})`,
        ),
        admin_mode: boolean,
        external_authorization: boolean,
        features: z.record(z.string(), boolean),
      })
      .partial(),
    returns: settingsSchema,
    example: { external_authorization: true },
    handle: async (context) => {
      const { db, catalog, actor, params } = context;
      const features = new Map(Object.entries(params.features ?? {}));
      const keys = catalog.features.map(({ key }) => key);
      const unknown = [...features.keys()].find((key) => !keys.includes(key));
      if (unknown !== undefined)
        throw new AppError("unprocessable", `features has ${unknown}; the features are: ${keys.join(", ")}`, {
          field: "features",
        });
      const chosenUserIds = params.fine_grained_users && (await idsOf(context, params.fine_grained_users));
      const change = (current: Switches): Switches => ({
        fineGrainedTokens: params.fine_grained_tokens ?? current.fineGrainedTokens,
        chosenUserIds: chosenUserIds ?? current.chosenUserIds,
        adminMode: params.admin_mode ?? current.adminMode,
        externalAuthorization: params.external_authorization ?? current.externalAuthorization,
        featuresOff: [...new Set([...current.featuresOff, ...features.keys()])]
          .filter((key) => features.get(key) !== true)
          .sort(),
      });
      return settingsJson(context, await changeSwitches(db, change, actor));
    },
  }),
];
