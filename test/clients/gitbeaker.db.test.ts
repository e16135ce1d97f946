import { Gitlab } from "@gitbeaker/rest";
import { afterAll, expect, test } from "vitest";
import { addDays, dayOf } from "@/lib/tokens/days";
import { serveApi } from "./serve";

const server = await serveApi();
afterAll(() => server.close());
const clientFor = (token) => new Gitlab({ host: server.url, token });
const admin = clientFor(server.adminToken);
const [{ id: devId }] = await admin.Users.all({ username: "dev" });
const dev = clientFor((await admin.PersonalAccessTokens.create(devId, "main", ["api"])).token);
const expiresAt = addDays(dayOf(new Date()), 30);

const refusalOf = (call) =>
  call.then(
    () => "no refusal",
    ({ cause }) => `${cause.response.status} ${cause.description}`,
  );

test("a personal token is created, shown, rotated and revoked", async () => {
  const first = await admin.Users.createPersonalAccessToken(devId, "ci", ["read_api", "self_rotate"], { expiresAt });
  expect(await clientFor(first.token).PersonalAccessTokens.show()).toMatchObject({
    id: first.id,
    expires_at: expiresAt,
    scopes: ["read_api", "self_rotate"],
    last_used_ips: ["127.0.0.1"],
  });
  const second = await clientFor(first.token).PersonalAccessTokens.rotate("self");
  const third = await dev.PersonalAccessTokens.rotate(second.id, { expiresAt });
  expect(await dev.PersonalAccessTokens.show({ tokenId: second.id })).toMatchObject({ revoked: true, name: "ci" });
  expect(await refusalOf(dev.PersonalAccessTokens.rotate(second.id))).toBe(
    "400 400 Bad request - Token already revoked",
  );
  await clientFor(third.token).PersonalAccessTokens.remove();
  expect(await refusalOf(clientFor(third.token).Users.showCurrentUser())).toBe("401 invalid_token");
});

test("a list is followed page by page, and keeps its filters", async () => {
  const names = ["paged-a", "paged-b", "paged-c", "paged-d", "paged-e"];
  for (const name of names) await admin.PersonalAccessTokens.create(devId, name, ["read_user"]);
  const filter = { search: "paged", sort: "name_asc", state: "active", perPage: 2 };
  const all = await dev.PersonalAccessTokens.all(filter);
  expect(all.map(({ name }) => name)).toEqual(names);
  await dev.PersonalAccessTokens.remove({ tokenId: all[0].id });
  const { paginationInfo } = await dev.PersonalAccessTokens.all({ ...filter, page: 2, showExpanded: true });
  expect(paginationInfo).toEqual({ total: 4, totalPages: 2, current: 2, previous: 1, next: null, perPage: 2 });
});

test.each([
  ["ProjectAccessTokens", "acme/api", ["acme/api"]],
  ["GroupAccessTokens", "acme", ["acme/api", "acme/web"]],
])("%s", async (resource, path, reached) => {
  const tokens = dev[resource];
  const { id } = await tokens.create(path, "deploy", ["read_api"], expiresAt, { accessLevel: 20 });
  expect(await tokens.show(path, id)).toMatchObject({ access_level: 20, expires_at: expiresAt });
  const next = await tokens.rotate(path, id);
  const projects = await clientFor(next.token).Projects.all();
  expect(projects.map((project) => project.path_with_namespace).sort()).toEqual(reached);
  await tokens.revoke(path, next.id);
  expect((await tokens.all(path)).map(({ revoked }) => revoked)).toEqual([true, true]);
});

test("a fine-grained token reads jobs, and is refused the rest", async () => {
  const { id } = await dev.Projects.show("acme/api");
  const granularScopes = [{ access: "selected_memberships", projectIds: [id], permissions: ["read_job"] }];
  const narrow = clientFor((await admin.PersonalAccessTokens.create(devId, "n", undefined, { granularScopes })).token);
  const [failed] = await narrow.Jobs.all("acme/api", { scope: ["failed"] });
  expect(await refusalOf(narrow.Jobs.retry(id, failed.id))).toBe("403 insufficient_granular_scope");
  expect(await refusalOf(narrow.Jobs.all("acme/web"))).toBe("403 insufficient_granular_scope");
  expect(await dev.Jobs.retry(id, failed.id)).toMatchObject({ name: failed.name, status: "pending" });
});

test("the sample resources, and sudo", async () => {
  const project = "acme/web";
  const issue = await admin.Issues.create(project, "From a client", { labels: "bug", sudo: "dev" });
  expect(issue).toMatchObject({ labels: ["bug"], author: { username: "dev" } });
  expect((await dev.Issues.edit(project, issue.iid, { stateEvent: "close" })).state).toBe("closed");
  expect(await dev.Issues.all({ projectId: project, perPage: 1 })).toHaveLength(4);
  await dev.Issues.remove(project, issue.iid);

  await dev.RepositoryFiles.create(project, "docs/a.txt", "main", "hello", "Add a file");
  expect(await dev.RepositoryFiles.showRaw(project, "docs/a.txt", "main")).toBe("hello");
  const pipeline = await dev.Pipelines.create(project, "main");
  expect((await dev.Pipelines.cancel(project, pipeline.id)).status).toBe("canceled");
  expect((await dev.ProjectLabels.create(project, "new", "#ff0000")).name).toBe("new");
  expect(await dev.GroupMembers.all("acme")).toContainEqual(expect.objectContaining({ id: devId, access_level: 50 }));
  expect(await dev.PipelineSchedules.all(project)).toHaveLength(1);
});
