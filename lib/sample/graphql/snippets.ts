import { GraphQLID, GraphQLInputObjectType, GraphQLNonNull, GraphQLString } from "graphql";
import { z } from "zod";
import { connection } from "@/lib/api/graphql/define/connection";
import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import { type Field, type Fields, idOf, objectType, plain, text, time } from "@/lib/api/graphql/define/fields";
import { enumOf, listOf, optional, required } from "@/lib/api/graphql/define/inputs";
import { mutation } from "@/lib/api/graphql/define/mutation";
import { VISIBILITIES } from "@/lib/db/schema/directory";
import type { Profile } from "@/lib/directory/profiles";
import { title, visibility } from "@/lib/sample/params";
import { content, snippetParams } from "@/lib/sample/snippets/fields";
import { snippetJson } from "@/lib/sample/snippets/json";
import { createSnippet, listSnippets, type Snippet, shelfAt } from "@/lib/sample/snippets/snippets";
import { type Homed, homedAt } from "./homes";
import { userType } from "./people";

const visibilityEnum = enumOf("VisibilityLevelsEnum", VISIBILITIES, String);
const permissions = ["read_snippet"] as const;

const snippetType = objectType<Homed<Snippet>>({
  name: "Snippet",
  description: "Read snippets",
  directive: granularScope({ permissions, boundaries: [AT.project, AT.user] }),
  fields: () => ({
    id: idOf("Snippet"),
    title: text((snippet) => snippet.title),
    description: text((snippet) => snippet.description),
    fileName: text((snippet) => snippet.fileName),
    visibilityLevel: plain<string>(visibilityEnum)((snippet) => snippet.visibility),
    rawUrl: text((snippet, { origin }) => snippetJson(snippet, origin).raw_url),
    author: plain<Profile>(userType)((snippet) => snippet.author),
    createdAt: time((snippet) => snippet.createdAt),
    updatedAt: time((snippet) => snippet.updatedAt),
  }),
});

export const snippetsField = (home: "project" | "user"): Field<unknown> =>
  connection(snippetType, {
    description: home === "user" ? "List your personal snippets" : "List a project's snippets",
    directive: granularScope({ permissions, ...AT[home] }),
    async resolve(_, page, context) {
      const snippets = await listSnippets(context.db, shelfAt(context, "read_snippet"), page);
      return snippets.map((snippet) => homedAt(context.boundary, snippet));
    },
  });

const blobActionType = new GraphQLInputObjectType({
  name: "SnippetBlobActionInputType",
  fields: {
    action: { type: new GraphQLNonNull(enumOf("SnippetBlobActionEnum", ["create"], String)) },
    filePath: { type: new GraphQLNonNull(GraphQLString) },
    content: { type: new GraphQLNonNull(GraphQLString) },
  },
});

export const snippetMutations: Fields<unknown> = {
  createSnippet: mutation({
    name: "CreateSnippet",
    description: "Create a project snippet or a personal one",
    directive: granularScope({
      permissions: ["create_snippet"],
      boundaries: [{ boundaryType: "project", boundaryArgument: "projectPath" }, AT.user],
    }),
    input: {
      projectPath: optional(GraphQLID, z.string()),
      title: required(GraphQLString, title),
      description: optional(GraphQLString, snippetParams.shape.description),
      visibilityLevel: required(visibilityEnum, visibility),
      blobActions: required(
        listOf(blobActionType),
        z.tuple([z.object({ filePath: title, content })], "must hold exactly one file"),
      ),
    },
    payload: { snippet: snippetType },
    async run({ title, description, visibilityLevel: visibility, blobActions: [file] }, context) {
      const { db, user, boundary, now } = context;
      const fields = { title, description, visibility, fileName: file.filePath, content: file.content };
      const snippet = await createSnippet(db, shelfAt(context, "create_snippet"), user, fields, now);
      return { snippet: homedAt(boundary, snippet) };
    },
  }),
};
