import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { blankAsAbsent, boolean, list } from "@/lib/errors/fields";
import { inPlace, title } from "@/lib/sample/params";
import { runnerJson, runnerSchema, runnerType } from "./json";
import { listRunners, type RunnersAmong } from "./runners";

const LEVELS = { project_type: "project", group_type: "group", instance_type: "instance" } as const;

const filter = paging.extend({
  type: blankAsAbsent(runnerType),
  paused: blankAsAbsent(boolean),
  tag_list: blankAsAbsent(list(title)),
});

async function page(context: RequestContext & { params: z.output<typeof filter> }, among: RunnersAmong) {
  const { type, tag_list: tags, ...rest } = context.params;
  return (await listRunners(context.db, context, among, { ...rest, tags, level: type && LEVELS[type] })).map(
    runnerJson,
  );
}

export const runnerListRoutes: Route[] = [
  ...(["project", "group"] as const).map((type) =>
    route({
      method: "GET",
      path: `/${type}s/:id/runners`,
      summary: `List a ${type}'s runners`,
      authorization: { permissions: ["read_runner"], boundaryType: type },
      params: inPlace.extend(filter.shape),
      returns: z.array(runnerSchema),
      handle: (context) => page(context, context.place),
    }),
  ),
  route({
    method: "GET",
    path: "/runners",
    summary: "List the runners of your projects and groups",
    authorization: { permissions: ["read_runner"], eachRow: "project" },
    params: filter,
    returns: z.array(runnerSchema),
    handle: (context) => page(context, "owned"),
  }),
  route({
    method: "GET",
    path: "/runners/all",
    summary: "List the instance's runners, and all others that you may read",
    authorization: { permissions: ["read_runner"], boundaryType: "instance" },
    params: filter,
    returns: z.array(runnerSchema),
    handle: (context) => page(context, "all"),
  }),
];
