import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { listUsers } from "@/lib/directory/profiles";
import { findUserById } from "@/lib/directory/users";
import { found } from "@/lib/errors/app-error";
import { rowId, search } from "@/lib/sample/params";
import { accountJson, accountSchema, profileJson, profileSchema } from "./json";

const userSchema = accountSchema.partial().extend(profileSchema.shape);

/** Other people's addresses need the permission at the instance boundary, so an admin's narrow token lacks them. */
const shapeFor = ({ check }: RequestContext): typeof profileJson | typeof accountJson =>
  check(["read_user"], { type: "instance" }).allowed ? accountJson : profileJson;

export const userRoutes: Route[] = [
  route({
    method: "GET",
    path: "/user",
    summary: "Show your own account",
    authorization: { permissions: ["read_user"], boundaryType: "user" },
    returns: accountSchema,
    handle: ({ user, origin }) => accountJson(user, origin),
  }),
  route({
    method: "GET",
    path: "/users",
    summary: "List users",
    authorization: { permissions: ["read_user"], boundaryType: "user" },
    params: paging.extend({ username: search, search }),
    returns: z.array(userSchema),
    handle: async (context) =>
      (await listUsers(context.db, context.params)).map((user) => shapeFor(context)(user, context.origin)),
  }),
  route({
    method: "GET",
    path: "/users/:id",
    summary: "Show a user",
    authorization: { permissions: ["read_user"], boundaryType: "user" },
    params: z.object({ id: rowId }),
    returns: userSchema,
    handle: async (context) =>
      shapeFor(context)(found(await findUserById(context.db, context.params.id)), context.origin),
  }),
];
