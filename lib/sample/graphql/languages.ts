import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import { type Field, field, float, objectType, text } from "@/lib/api/graphql/define/fields";
import { listOf } from "@/lib/api/graphql/define/inputs";
import type { Place } from "@/lib/directory/places";
import { type Language, listLanguages } from "@/lib/sample/repository/languages";
import { type InProject, inProject } from "./homes";

const languageType = objectType<InProject<Language>>({
  name: "RepositoryLanguage",
  description: "Read a project's programming languages",
  directive: granularScope({ permissions: ["read_project"], ...AT.project }),
  fields: () => ({ name: text((language) => language.name), share: float((language) => language.share) }),
});

export const languagesField: Field<Place> = field(listOf(languageType), {
  queries: true,
  resolve: async (project: Place, _, { db }) => (await listLanguages(db, project.id)).map(inProject(project)),
});
