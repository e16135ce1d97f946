import { z } from "zod";
import type { Authorization } from "@/lib/api/authorization";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { requireAny, rowId, title } from "@/lib/sample/params";
import { plainText, plainTextSchema } from "@/lib/sample/replies";
import { changesOf, newSnippetOf, snippetParams } from "./fields";
import { snippetNeeds } from "./further-needs";
import { snippetJson, snippetSchema } from "./json";
import { createSnippet, deleteSnippet, getSnippet, listSnippets, shelfAt, updateSnippet } from "./snippets";

const oneSnippet = z.object({ snippet_id: rowId });

type Home = "project" | "user";

const needs = (permission: string, home: Home): Authorization =>
  home === "user"
    ? { permissions: [permission], boundaryType: "user" }
    : { permissions: [permission], boundaryType: "project" };

const routesFor = (home: Home, path: string, kind: string): Route[] => [
  route({
    method: "GET",
    path,
    summary: `List ${kind} snippets`,
    authorization: needs("read_snippet", home),
    furtherNeeds: snippetNeeds,
    params: paging,
    returns: z.array(snippetSchema),
    handle: async (context) => {
      const page = await listSnippets(context.db, shelfAt(context, "read_snippet"), context.params);
      return page.map((snippet) => snippetJson(snippet, context.origin));
    },
  }),
  route({
    method: "GET",
    path: `${path}/:snippet_id`,
    summary: `Show a ${kind} snippet`,
    authorization: needs("read_snippet", home),
    furtherNeeds: snippetNeeds,
    params: oneSnippet,
    returns: snippetSchema,
    handle: async (context) => {
      const { db, params, origin } = context;
      return snippetJson(await getSnippet(db, shelfAt(context, "read_snippet"), params.snippet_id), origin);
    },
  }),
  route({
    method: "GET",
    path: `${path}/:snippet_id/raw`,
    summary: `Read a ${kind} snippet's content`,
    authorization: needs("read_snippet", home),
    furtherNeeds: snippetNeeds,
    params: oneSnippet,
    returns: plainTextSchema,
    handle: async (context) =>
      plainText((await getSnippet(context.db, shelfAt(context, "read_snippet"), context.params.snippet_id)).content),
  }),
  route({
    method: "POST",
    path,
    summary: `Create a ${kind} snippet`,
    authorization: needs("create_snippet", home),
    params: snippetParams.extend({ title }),
    returns: snippetSchema,
    example: { title: "Build it", file_name: "build.sh", content: "make build\n" },
    handle: async (context) => {
      const { db, user, params, now, origin } = context;
      const target = shelfAt(context, "create_snippet");
      return snippetJson(await createSnippet(db, target, user, newSnippetOf(params), now), origin);
    },
  }),
  route({
    method: "PUT",
    path: `${path}/:snippet_id`,
    summary: `Update a ${kind} snippet`,
    authorization: needs("update_snippet", home),
    params: snippetParams.extend(oneSnippet.shape),
    returns: snippetSchema,
    example: { title: "Run every test" },
    handle: async (context) => {
      const { db, params, now, origin } = context;
      requireAny(params, ...snippetParams.keyof().options);
      const target = shelfAt(context, "update_snippet");
      return snippetJson(await updateSnippet(db, target, params.snippet_id, changesOf(params), now), origin);
    },
  }),
  route({
    method: "DELETE",
    path: `${path}/:snippet_id`,
    summary: `Delete a ${kind} snippet`,
    authorization: needs("delete_snippet", home),
    params: oneSnippet,
    handle: (context) => deleteSnippet(context.db, shelfAt(context, "delete_snippet"), context.params.snippet_id),
  }),
];

export const snippetRoutes: Route[] = [
  ...routesFor("project", "/projects/:id/snippets", "project"),
  ...routesFor("user", "/snippets", "personal"),
];
