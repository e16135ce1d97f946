import type { SchemaPart } from "@/lib/api/graphql/schema";
import { ciMutations } from "./ci-mutations";
import { issueMutations } from "./issue-mutations";
import { issueQueries } from "./issues";
import { labelMutations } from "./labels";
import { projectMemberType } from "./members";
import { metadataQueries } from "./metadata";
import { peopleMutations, peopleQueries } from "./people";
import { placeQueries } from "./places";
import { runnerMutations } from "./runner-mutations";
import { runnerQueries } from "./runners";
import { scheduleMutations } from "./schedules";
import { snippetMutations, snippetsField } from "./snippets";

export const sampleGraph: SchemaPart = {
  queries: {
    ...peopleQueries,
    ...metadataQueries,
    ...placeQueries,
    ...issueQueries,
    ...runnerQueries,
    snippets: snippetsField("user"),
  },
  mutations: {
    ...issueMutations,
    ...labelMutations,
    ...ciMutations,
    ...scheduleMutations,
    ...runnerMutations,
    ...snippetMutations,
    ...peopleMutations,
  },
  types: [projectMemberType],
};
