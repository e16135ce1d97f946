import { GraphQLID } from "graphql";
import { z } from "zod";
import { type Directive, granularScope } from "@/lib/api/graphql/define/directive";
import { required } from "@/lib/api/graphql/define/inputs";

/** The directive has already resolved it; resolvers use `place`. */
export const projectPath = required(GraphQLID, z.string());

export const onProjectPath = (permission: string): Directive =>
  granularScope({ permissions: [permission], boundaryType: "project", boundaryArgument: "projectPath" });
