import { expect, test } from "vitest";
import { operationsOf } from "@/lib/api/operations";
import { routeName } from "@/lib/api/route";
import { readConfiguration } from "@/lib/server/configuration";
import { readSettings } from "@/lib/server/settings";

// The walk over every route takes each declaration at its word. These tests ask whether the word is sensible.

const { routes, catalog, problems } = readConfiguration(readSettings({}));
const operations = operationsOf(routes);

test("the shipped catalog can grant every route", () => {
  expect(problems).toEqual([]);
});

test("every route needs a permission or skips on purpose, and none is declared twice", () => {
  expect(routes.filter(({ authorization }) => !authorization.permissions?.length && !authorization.skip)).toEqual([]);
  const shapes = routes.map((route) => routeName(route).replace(/:\w+/g, ":"));
  expect(shapes.filter((shape, i) => shapes.indexOf(shape) !== i)).toEqual([]);
});

test("no write can be made with read permissions alone, and no read needs anything else", () => {
  const onlyReads = ({ permissions }) => permissions.every((name) => name.startsWith("read_"));
  // A secret must stay out of the URL, so looking one up is a POST. The walk checks that it changes nothing.
  const isRead = ({ method, example = {} }) =>
    method === "GET" || (method === "POST" && Object.values(example).includes("<secret>"));
  const mismatched = operations.filter((operation) => onlyReads(operation) !== isRead(operation.route));
  expect(mismatched.map((operation) => operation.name)).toEqual([]);
});

test("the first route for read_job lists a project's jobs", () => {
  const first = operations.find((operation) => operation.permissions.includes("read_job"));
  expect(first.name).toBe("GET /api/v4/projects/:id/jobs");
});

test.each([
  ["GET /projects/:id/issues", "guest"],
  ["POST /projects/:id/issues", "guest"],
  ["GET /projects/:id/members", "guest"],
  ["PUT /projects/:id/issues/:issue_iid", "planner"],
  ["POST /projects/:id/labels", "planner"],
  ["GET /projects/:id/repository/tree", "planner"],
  ["GET /projects/:id/jobs", "reporter"],
  ["GET /projects/:id/jobs/:job_id/artifacts", "reporter"],
  ["GET /projects/:id/pipeline_schedules", "reporter"],
  ["POST /projects/:id/jobs/:job_id/play", "developer"],
  ["POST /projects/:id/jobs/:job_id/retry", "developer"],
  ["POST /projects/:id/jobs/:job_id/cancel", "developer"],
  ["POST /projects/:id/pipeline", "developer"],
  ["POST /projects/:id/pipeline_schedules", "developer"],
  ["PUT /projects/:id/repository/files/:file_path", "developer"],
  ["POST /projects/:id/jobs/:job_id/erase", "maintainer"],
  ["DELETE /projects/:id/jobs/:job_id/artifacts", "maintainer"],
  ["POST /projects/:id/members", "maintainer"],
  ["PUT /projects/:id", "maintainer"],
  ["PUT /runners/:id", "maintainer"],
  ["DELETE /projects/:id/pipelines/:pipeline_id", "owner"],
  ["POST /groups/:id/members", "owner"],
  ["PUT /groups/:id", "owner"],
])("the lowest role for %s is %s", (request, expected) => {
  const { permissions, boundaryTypes } = operations.find(({ name }) => name === request.replace(" ", " /api/v4"));
  const lowest = [...catalog.roles.values()].find((role) =>
    permissions.every((name) => role.permissions[boundaryTypes[0]].has(name)),
  );
  expect(lowest.name).toBe(expected);
});
