import { GraphQLID, GraphQLInterfaceType, type GraphQLObjectType, GraphQLString } from "graphql";
import { z } from "zod";
import { connection } from "@/lib/api/graphql/define/connection";
import { AT, type Directive, granularScope } from "@/lib/api/graphql/define/directive";
import { type Field, int, objectType, plain, text } from "@/lib/api/graphql/define/fields";
import { globalId } from "@/lib/api/graphql/define/global-id";
import { enumOf, listOf, optional } from "@/lib/api/graphql/define/inputs";
import { listMembers, type Member } from "@/lib/directory/members";
import type { Place } from "@/lib/directory/places";
import type { PlaceType } from "@/lib/policy/types";
import { search } from "@/lib/sample/params";
import { type Homed, homedAt } from "./homes";
import { userType } from "./people";

type Membership = Homed<{ readonly member: Member; readonly placeId: number }>;

const permissions = ["read_member"] as const;

const accessLevelType = objectType<Membership>({
  name: "AccessLevel",
  description: "Read a member's role",
  directive: granularScope({ permissions, boundaries: [AT.project, AT.group] }),
  fields: () => ({
    integerValue: int(({ member }) => member.accessLevel),
    stringValue: text(({ member }, { catalog }) => catalog.roles.get(member.accessLevel)?.name.toUpperCase() ?? null),
  }),
});

const memberInterface = new GraphQLInterfaceType({
  name: "MemberInterface",
  fields: { id: { type: GraphQLID }, accessLevel: { type: accessLevelType }, user: { type: userType } },
  resolveType: (membership: Membership) => (membership.group ? "GroupMember" : "ProjectMember"),
});

const memberType = (name: string, type: PlaceType): GraphQLObjectType =>
  objectType<Membership>({
    name,
    description: `Read a ${type}'s members`,
    directive: granularScope({ permissions, ...AT[type] }),
    interfaces: [memberInterface],
    fields: () => ({
      id: plain<string>(GraphQLID)(({ placeId, member }) => globalId(name, `${placeId}-${member.id}`)),
      accessLevel: plain<Membership>(accessLevelType)((membership) => membership),
      user: plain<Member>(userType)(({ member }) => member),
    }),
  });

const groupMemberType = memberType("GroupMember", "group");
export const projectMemberType = memberType("ProjectMember", "project");

const RELATIONS = ["direct", "inherited"] as const;
const args = {
  search: optional(GraphQLString, search),
  relations: optional(
    listOf(enumOf("MemberRelation", RELATIONS)),
    z.array(z.enum(RELATIONS)).refine((relations) => relations.includes("direct"), "must include DIRECT"),
  ),
};

const membersField = (node: GraphQLObjectType | GraphQLInterfaceType, directive?: Directive): Field<Place> =>
  connection(node, {
    description: "List the members, with those who inherit a role",
    directive,
    args,
    async resolve(place: Place, { relations, search: query, ...page }, { db }) {
      const reach = relations?.includes("inherited") === false ? "direct" : "all";
      const members = await listMembers(db, place, reach, { ...page, query });
      return members.map((member) => homedAt(place, { member, placeId: place.id }));
    },
  });

export const groupMembersField = membersField(groupMemberType);
export const projectMembersField = membersField(memberInterface, granularScope({ permissions, ...AT.project }));
