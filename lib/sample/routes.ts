import type { Route } from "@/lib/api/route";
import { jobRoutes } from "./ci/job-routes";
import { pipelineRoutes } from "./ci/pipeline-routes";
import { importRoutes } from "./imports/routes";
import { issueRoutes } from "./issues/routes";
import { labelRoutes } from "./labels/routes";
import { memberRoutes } from "./members/routes";
import { metadataRoutes } from "./metadata-routes";
import { userRoutes } from "./people/routes";
import { placeRoutes } from "./places/routes";
import { repositoryRoutes } from "./repository/routes";
import { runnerListRoutes } from "./runners/list-routes";
import { runnerRoutes } from "./runners/routes";
import { scheduleRoutes } from "./schedules/routes";
import { scheduleVariableRoutes } from "./schedules/variable-routes";
import { snippetRoutes } from "./snippets/routes";

/** The order shows: a token's example call is the first one here that it can make. */
export const sampleRoutes: readonly Route[] = [
  ...jobRoutes,
  ...pipelineRoutes,
  ...placeRoutes,
  ...issueRoutes,
  ...labelRoutes,
  ...memberRoutes,
  ...scheduleRoutes,
  ...scheduleVariableRoutes,
  ...repositoryRoutes,
  ...runnerListRoutes,
  ...runnerRoutes,
  ...snippetRoutes,
  ...importRoutes,
  ...userRoutes,
  ...metadataRoutes,
];
