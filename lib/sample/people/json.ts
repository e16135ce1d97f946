import { z } from "zod";
import type { User } from "@/lib/db/schema/directory";
import type { Profile } from "@/lib/directory/profiles";
import { timestamp } from "@/lib/sample/replies";

export const profileSchema = z.object({
  id: z.int(),
  username: z.string(),
  name: z.string(),
  state: z.enum(["active", "blocked"]),
  web_url: z.string(),
});

export const accountSchema = profileSchema.extend({
  email: z.string(),
  is_admin: z.boolean(),
  bot: z.boolean(),
  created_at: timestamp,
});

export function profileJson({ id, username, name, blocked }: Profile, origin: string): z.output<typeof profileSchema> {
  return { id, username, name, state: blocked ? "blocked" : "active", web_url: `${origin}/${username}` };
}

export function accountJson(user: User, origin: string): z.output<typeof accountSchema> {
  const { email, admin, createdAt } = user;
  return {
    ...profileJson(user, origin),
    email,
    is_admin: admin,
    bot: user.botPlaceId !== null,
    created_at: createdAt.toISOString(),
  };
}
