import type { Route } from "@/lib/api/route";
import { jobRoutes } from "./ci/job-routes";
import { pipelineRoutes } from "./ci/pipeline-routes";
import { placeRoutes } from "./places/routes";

export const sampleRoutes: readonly Route[] = [...placeRoutes, ...jobRoutes, ...pipelineRoutes];
