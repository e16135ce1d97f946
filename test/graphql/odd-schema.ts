import { GraphQLID, GraphQLInterfaceType, GraphQLObjectType, GraphQLString } from "graphql";
import { z } from "zod";
import { connection, pageOf } from "@/lib/api/graphql/define/connection";
import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import { field, objectType, plain, text } from "@/lib/api/graphql/define/fields";
import { listOf, required } from "@/lib/api/graphql/define/inputs";
import { marked } from "@/lib/api/graphql/define/marks";
import { mutation } from "@/lib/api/graphql/define/mutation";

// A schema with every mistake and every overlap of directives that the shipped one avoids.

export const ran = [];

const needs = (permission, where = AT.project) => granularScope({ permissions: [permission], ...where });
const byPath = { boundaryType: "project", boundaryArgument: "path" };
const path = required(GraphQLID, z.string());
const value = () => text(() => "value");
const declared = (directive) => field(GraphQLString, { directive, resolve: () => "value" });
const typeNeeding = (name, permission, fields = () => ({}), interfaces = []) =>
  objectType({ name, directive: needs(permission), interfaces, fields: () => ({ value: value(), ...fields() }) });
const inside = (project) => ({ project });

const bare = new GraphQLObjectType({ name: "Bare", fields: { value: value() } });
const leaf = typeNeeding("Leaf", "read_label");
const branch = typeNeeding("Branch", "read_pipeline", () => ({ leaf: plain(leaf)((record) => record) }));
const named = new GraphQLInterfaceType({
  name: "Named",
  extensions: marked({ directive: needs("read_release") }),
  fields: {
    inherited: { type: leaf },
    pinned: { type: GraphQLString, extensions: marked({ directive: needs("read_snippet") }) },
  },
});
const thing = typeNeeding(
  "Thing",
  "read_job",
  () => ({
    own: field(leaf, { directive: needs("read_member"), resolve: (record) => record }),
    inherited: plain(leaf)((record) => record),
    pinned: value(),
    leaves: plain(listOf(leaf))(() => []),
    leafPage: connection(leaf, { resolve: (_, page) => pageOf([], page) }),
    branches: connection(branch, { resolve: (_, page) => pageOf([], page) }),
    ownBranches: connection(branch, { directive: needs("read_member"), resolve: (_, page) => pageOf([], page) }),
  }),
  [named],
);

const place = objectType({
  name: "Place",
  directive: needs("read_project", { boundaryType: "project", boundary: "itself" }),
  fields: () => ({
    thing: plain(thing)(inside),
    matchesByType: declared(needs("read_issue")),
    wrongAccessor: declared(needs("read_group", AT.group)),
    orphan: plain(leaf)(() => ({ project: null })),
    unfiltered: connection(branch, {
      resolve: async (_, page, { execution }) => pageOf([inside(await execution.place("acme/platform/web"))], page),
    }),
  }),
});

export const oddGraph = {
  queries: {
    place: field(place, {
      directive: granularScope({ permissions: ["read_project"], ...byPath, traversal: true }),
      args: { path },
      resolve: (_, __, context) => context.place,
    }),
    noDirective: value(),
    bare: field(bare, { directive: needs("read_user", AT.user), resolve: () => ({}) }),
    noPermissions: declared(granularScope({ permissions: [], ...AT.user })),
    noBoundary: declared(needs("read_issue", { boundaryType: "project" })),
    noObject: declared(needs("read_issue")),
    badMethod: declared(needs("read_issue", { boundaryType: "project", boundary: "foo" })),
    badArgument: declared(needs("read_issue", byPath)),
    unknownPermission: declared(needs("read_minds", AT.user)),
    wrongBoundaryType: declared(needs("read_job", AT.instance)),
    userTraversal: field(leaf, {
      directive: granularScope({ permissions: ["read_user"], ...AT.user, traversal: true }),
      resolve: () => null,
    }),
    scalarTraversal: field(GraphQLString, {
      directive: granularScope({ permissions: ["read_job"], ...byPath, traversal: true }),
      args: { path },
      resolve: () => "value",
    }),
    endless: field(listOf(GraphQLString), {
      directive: needs("read_user", AT.user),
      resolve: () => Array(300_000).fill(""),
    }),
    broken: field(GraphQLString, {
      directive: needs("read_user", AT.user),
      resolve: () => Promise.reject(new Error("a private detail")),
    }),
    misfit: field(GraphQLID, { directive: needs("read_user", AT.user), resolve: () => ({ a: "a private detail" }) }),
  },
  mutations: {
    undeclared: field(
      objectType({ name: "Mine", directive: needs("read_user", AT.user), fields: () => ({ value: value() }) }),
      {
        resolve: () => ({ count: ran.push("undeclared") }),
      },
    ),
    passThrough: mutation({
      name: "PassThrough",
      directive: granularScope({ permissions: ["create_issue"], ...byPath, traversal: true }),
      input: { path },
      payload: { leaves: listOf(leaf) },
      run: async (_, context) => ({ project: context.place, leaves: [inside(context.place)] }),
    }),
  },
};
