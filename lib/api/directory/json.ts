import { z } from "zod";
import type { RequestContext } from "@/lib/api/route";
import { VISIBILITIES } from "@/lib/db/schema/directory";
import type { Account } from "@/lib/directory/list-people";
import type { Member } from "@/lib/directory/members";
import type { PasswordLink } from "@/lib/directory/password-links";
import type { Place } from "@/lib/directory/places";
import { slugOf } from "@/lib/directory/position";
import { NO_EMAIL } from "@/lib/directory/users";

export const placeSchema = z.object({
  id: z.int(),
  type: z.enum(["group", "project"]),
  name: z.string(),
  path: z.string(),
  full_path: z.string(),
  description: z.string(),
  visibility: z.enum(VISIBILITIES),
  parent_id: z.int().nullable().describe("Null for a top-level group or a personal project."),
  access_level: z.int().nullable().describe("Your own role here."),
  external_id: z
    .string()
    .nullable()
    .optional()
    .describe("Shown if you may update it: alone, or listed with that `can`."),
});
export type PlaceJson = z.output<typeof placeSchema>;

export function placeJson({
  id,
  type,
  name,
  fullPath,
  description,
  visibility,
  parentId,
  accessLevel,
}: Place): PlaceJson {
  const path = slugOf(fullPath);
  return {
    id,
    type,
    name,
    path,
    full_path: fullPath,
    description,
    visibility,
    parent_id: parentId,
    access_level: accessLevel,
  };
}

/** Anyone may read a public place, so its id in another system is kept for those who manage it. */
export const managedPlaceJson = (place: Place): PlaceJson => ({ ...placeJson(place), external_id: place.externalId });

export const placeDetailSchema = placeSchema.extend({
  can: z
    .object({ update: z.boolean(), transfer: z.boolean(), manage_members: z.boolean() })
    .describe("What you may do here."),
});
export type PlaceDetailJson = z.output<typeof placeDetailSchema>;

export function placeDetailJson({ place, check }: RequestContext): PlaceDetailJson {
  const update = check([`update_${place.type}`]).allowed;
  return {
    ...(update ? managedPlaceJson(place) : placeJson(place)),
    can: {
      update,
      transfer: check([`transfer_${place.type}`]).allowed,
      manage_members: check(["create_member", "update_member", "delete_member"]).allowed,
    },
  };
}

export const memberSchema = z.object({
  id: z.int(),
  username: z.string(),
  name: z.string(),
  blocked: z.boolean(),
  bot: z.boolean(),
  access_level: z.int().describe("Their highest role, inherited ones included."),
  direct_access_level: z.int().nullable(),
});
export type MemberJson = z.output<typeof memberSchema>;

export function memberJson({ id, username, name, blocked, bot, accessLevel, directAccessLevel }: Member): MemberJson {
  return { id, username, name, blocked, bot, access_level: accessLevel, direct_access_level: directAccessLevel };
}

export const userSchema = z.object({
  id: z.int(),
  username: z.string(),
  name: z.string(),
  email: z.string().nullable(),
  admin: z.boolean(),
  blocked: z.boolean(),
  has_password: z.boolean(),
  sso_bound: z.boolean(),
  external_id: z.string().nullable(),
});
export type UserJson = z.output<typeof userSchema>;

export function userJson({
  id,
  username,
  name,
  email,
  admin,
  blocked,
  hasPassword,
  ssoBound,
  externalId,
}: Account): UserJson {
  const address = email.endsWith(NO_EMAIL) ? null : email;
  return {
    id,
    username,
    name,
    email: address,
    admin,
    blocked,
    has_password: hasPassword,
    sso_bound: ssoBound,
    external_id: externalId,
  };
}

export const linkSchema = z.object({ url: z.string(), expires_at: z.iso.datetime() });
export type LinkJson = z.output<typeof linkSchema>;

export const linkJson = ({ path, expiresAt }: PasswordLink, origin: string): LinkJson => ({
  url: origin + path,
  expires_at: expiresAt.toISOString(),
});
