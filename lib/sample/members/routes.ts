import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { addMember, idOfNamed, removeMember, updateMember } from "@/lib/directory/change-member";
import { findMember, listMembers, type Member, type Reach } from "@/lib/directory/members";
import { found } from "@/lib/errors/app-error";
import { blankAsAbsent, wholeNumber } from "@/lib/errors/fields";
import type { PlaceType } from "@/lib/policy/types";
import { inPlace, rowId, search } from "@/lib/sample/params";
import { profileJson, profileSchema } from "@/lib/sample/people/json";

const memberSchema = profileSchema.extend({ access_level: z.int() });
const memberJson = (member: Member, origin: string): z.output<typeof memberSchema> => ({
  ...profileJson(member, origin),
  access_level: member.accessLevel,
});

const oneMember = inPlace.extend({ user_id: rowId });
// Strict, because ignoring a restriction such as `expires_at` would grant more than was asked for.
const grant = inPlace.extend({ access_level: wholeNumber }).strict();
const newMember = grant.extend({ user_id: blankAsAbsent(wholeNumber), username: search });

function readingRoutes(type: PlaceType, reach: Reach): Route[] {
  const path = `/${type}s/:id/members${reach === "all" ? "/all" : ""}`;
  const kind = reach === "all" ? "direct or inherited" : "direct";
  return [
    route({
      method: "GET",
      path,
      summary: `List a ${type}'s ${kind} members`,
      authorization: { permissions: ["read_member"], boundaryType: type },
      params: inPlace.extend({ ...paging.shape, query: search }),
      returns: z.array(memberSchema),
      handle: async ({ db, place, params, origin }) =>
        (await listMembers(db, place, reach, params)).map((member) => memberJson(member, origin)),
    }),
    route({
      method: "GET",
      path: `${path}/:user_id`,
      summary: `Show a ${kind} member of a ${type}`,
      authorization: { permissions: ["read_member"], boundaryType: type },
      params: oneMember,
      returns: memberSchema,
      handle: async ({ db, place, params, origin }) =>
        memberJson(found(await findMember(db, place, reach, params.user_id)), origin),
    }),
  ];
}

const routesFor = (type: PlaceType): Route[] => [
  ...readingRoutes(type, "direct"),
  ...readingRoutes(type, "all"),
  route({
    method: "POST",
    path: `/${type}s/:id/members`,
    summary: `Add a member to a ${type}`,
    authorization: { permissions: ["create_member"], boundaryType: type },
    params: newMember,
    returns: memberSchema,
    example: { user_id: 1, access_level: 30 },
    handle: async (context) => {
      const { db, params, origin } = context;
      return memberJson(await addMember(context, await idOfNamed(db, params), params.access_level), origin);
    },
  }),
  route({
    method: "PUT",
    path: `/${type}s/:id/members/:user_id`,
    summary: `Change a ${type} member's role`,
    authorization: { permissions: ["update_member"], boundaryType: type },
    params: grant.extend(oneMember.shape),
    returns: memberSchema,
    example: { access_level: 20 },
    handle: async (context) =>
      memberJson(await updateMember(context, context.params.user_id, context.params.access_level), context.origin),
  }),
  route({
    method: "DELETE",
    path: `/${type}s/:id/members/:user_id`,
    summary: `Remove a member from a ${type}`,
    authorization: { permissions: ["delete_member"], boundaryType: type },
    params: oneMember,
    handle: (context) => removeMember(context, context.params.user_id),
  }),
];

export const memberRoutes: Route[] = [...routesFor("project"), ...routesFor("group")];
