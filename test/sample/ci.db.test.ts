import { describe, expect, test } from "vitest";
import { app, as, each, fault, narrowly, newProject, verdict } from "./company";

const jobWith = async (project, status) => (await as.owner(`GET ${project}/jobs?scope[]=${status}`)).body[0];

describe("jobs", () => {
  test("a retry makes a new job, once, and the pipeline follows it", async () => {
    const { project } = await newProject();
    const failed = await jobWith(project, "failed");
    const replies = await Promise.all([1, 2, 3].map(() => as.developer(`POST ${project}/jobs/${failed.id}/retry`)));
    expect(replies.map(verdict).sort()).toEqual([
      [201, undefined],
      [403, "wrong_state"],
      [403, "wrong_state"],
    ]);
    const retry = replies.find(({ status }) => status === 201).body;
    expect(retry).toMatchObject({ name: failed.name, status: "pending", pipeline: { status: "pending" } });

    const list = `GET ${project}/pipelines/${failed.pipeline.id}/jobs`;
    expect(each(await as.reporter(list), "status").sort()).toEqual(["manual", "pending", "success"]);
    expect(each(await as.reporter(`${list}?include_retried=true`), "id")).toContain(failed.id);
  });

  test("cancel and play change a job in the right state, and no other", async () => {
    const { project } = await newProject();
    const act = async (action, status) =>
      as.developer(`POST ${project}/jobs/${(await jobWith(project, status)).id}/${action}`);
    expect(verdict(await act("retry", "running"))).toEqual([403, "wrong_state"]);
    expect(verdict(await act("play", "failed"))).toEqual([400, "wrong_state"]);
    expect((await act("cancel", "success")).body.status).toBe("success");
    const [canceled, played] = [await act("cancel", "running"), await act("play", "manual")];
    expect((await jobWith(project, "canceled")).id).toBe(canceled.body.id);
    expect((await jobWith(project, "pending")).id).toBe(played.body.id);
  });

  test("artifacts download as a ZIP until deleted, and erasing also empties the log", async () => {
    const { project } = await newProject();
    const job = `${project}/jobs/${(await jobWith(project, "success")).id}`;
    const download = await as.reporter(`GET ${job}/artifacts`);
    expect(download.headers.get("content-type")).toBe("application/zip");
    expect(download.body).toMatch(/^PK.*report\.txtThe build stage passed/s);
    await as.maintainer(`DELETE ${job}/artifacts`);
    expect((await as.reporter(`GET ${job}/artifacts`)).status).toBe(404);
    expect((await as.reporter(`GET ${job}/trace`)).body).toContain("make build");
    await as.maintainer(`POST ${job}/erase`);
    expect((await as.reporter(`GET ${job}/trace`)).body).toBe("");
  });

  test("another project's job is not found, and is left as it was", async () => {
    const [mine, theirs] = [await newProject(), await newProject()];
    const { id } = await jobWith(theirs.project, "running");
    const call = await narrowly("owner", mine.path, "read_job", "update_job");
    expect(verdict(await call(`POST ${mine.project}/jobs/${id}/cancel`))).toEqual([404, "not_found"]);
    const redirected = await call(`POST ${mine.project}/jobs/${id}/cancel?id=${theirs.path}`, { id: theirs.path });
    expect(verdict(redirected)).toEqual([404, "not_found"]);
    expect((await jobWith(theirs.project, "running")).id).toBe(id);
  });

  test("an id that no row could have is a 404, and a bad filter names its field", async () => {
    const { project } = await newProject();
    for (const id of ["0", "-1", "abc", "99999999999"])
      expect((await as.owner(`GET ${project}/jobs/${id}`)).status).toBe(404);
    expect(fault(await as.owner(`GET ${project}/jobs?scope=done`))).toEqual([400, "scope[0]"]);
  });

  test("pages have GitLab's headers", async () => {
    const { project } = await newProject();
    const { body, headers } = await as.owner(`GET ${project}/jobs?per_page=4&page=2`);
    expect([body.length, headers.get("x-total"), headers.get("x-prev-page"), headers.get("x-next-page")]).toEqual([
      2,
      "6",
      "1",
      "",
    ]);
  });
});

test("a pipeline is created, canceled, retried and deleted with its jobs, and its number is not reused", async () => {
  const { project } = await newProject();
  expect(fault(await as.developer(`POST ${project}/pipeline`, { ref: "nope" }))).toEqual([400, "ref"]);
  const { body: created } = await as.developer(`POST ${project}/pipeline?ref=main`);
  const pipeline = `${project}/pipelines/${created.id}`;
  expect(created).toMatchObject({ iid: 3, status: "pending" });
  expect((await as.developer(`POST ${pipeline}/cancel`)).body.status).toBe("canceled");
  expect(each(await as.reporter(`GET ${project}/pipelines?status=canceled`), "id")).toEqual([created.id]);
  expect((await as.developer(`POST ${pipeline}/retry`)).body.status).toBe("pending");
  await as.owner(`DELETE ${pipeline}`);
  expect((await as.owner(`GET ${project}/jobs`)).body).toHaveLength(6);
  expect((await as.developer(`POST ${project}/pipeline?ref=main`)).body.iid).toBe(4);
});

describe("schedules", () => {
  const weekly = { description: "Weekly", ref: "main", cron: "*/15 6-8 * jan,jul mon-fri" };

  test("are created, changed, played and deleted", async () => {
    const { project } = await newProject();
    const schedule = `${project}/pipeline_schedules/${(await as.developer(`POST ${project}/pipeline_schedules`, weekly)).body.id}`;
    await as.developer(`PUT ${schedule}`, { active: false, cron_timezone: "Asia/Tokyo" });
    expect((await as.reporter(`GET ${project}/pipeline_schedules?scope=inactive`)).body).toMatchObject([
      { ...weekly, cron_timezone: "Asia/Tokyo", owner: { username: "developer" } },
    ]);
    await as.developer(`POST ${schedule}/play`);
    expect((await as.reporter(`GET ${project}/pipelines`)).body[0].source).toBe("schedule");
    await as.developer(`DELETE ${schedule}`);
    expect((await as.reporter(`GET ${schedule}`)).status).toBe(404);
  });

  test("refuse a bad cron line or time zone", async () => {
    const { project } = await newProject();
    const create = (fields) => as.developer(`POST ${project}/pipeline_schedules`, { ...weekly, ...fields });
    for (const cron of ["daily", "* * * *", "60 * * * *", "*/0 * * * *"])
      expect(fault(await create({ cron }))).toEqual([400, "cron"]);
    expect(fault(await create({ cron_timezone: "Mars" }))).toEqual([400, "cron_timezone"]);
  });

  test("show a variable's value only to those who may read it", async () => {
    const { project, path } = await newProject();
    const schedule = `${project}/pipeline_schedules/${(await as.owner(`GET ${project}/pipeline_schedules`)).body[0].id}`;
    expect(fault(await as.developer(`POST ${schedule}/variables`, { key: "TARGET", value: "x" }))).toEqual([
      409,
      "key",
    ]);
    await as.developer(`POST ${schedule}/variables`, { key: "KEY", value: "first" });
    await as.developer(`PUT ${schedule}/variables/KEY`, { value: "second" });
    expect((await as.reporter(`GET ${schedule}`)).body).not.toHaveProperty("variables");

    const writer = await narrowly("developer", path, "update_pipeline_schedule");
    expect((await writer(`PUT ${schedule}`, { active: true })).body).not.toHaveProperty("variables");
    expect((await writer(`DELETE ${schedule}/variables/TARGET`)).body).toEqual({
      key: "TARGET",
      variable_type: "env_var",
    });
    expect((await as.developer(`GET ${schedule}`)).body.variables).toEqual([
      { key: "KEY", value: "second", variable_type: "env_var" },
    ]);
  });
});

describe("runners", () => {
  test("belong to the boundary that was authorized, whatever runner_type says", async () => {
    const { path, groupPath } = await newProject();
    const call = await narrowly("owner", path, "create_runner");
    const create = (fields) => call("POST /user/runners", fields);
    expect(fault(await create({ project_id: path, runner_type: "instance_type" }))).toEqual([400, "runner_type"]);
    expect((await create({ project_id: path, group_id: groupPath })).body.runner_type).toBe("project_type");
    expect(verdict(await create({ project_id: "", runner_type: "project_type" }))).toEqual([403, "outside_boundary"]);
    expect(verdict(await as.root("POST /user/runners", { project_id: 999999 }))).toEqual([404, "not_found"]);
  });

  test("are paused and deleted; those above a project show only to a token that reaches them", async () => {
    const { project, path, groupPath } = await newProject();
    const { id } = (await as.owner("POST /user/runners", { group_id: groupPath, tag_list: "arm, big" })).body;
    await as.owner(`PUT /runners/${id}`, { paused: true });
    expect(each(await as.owner(`GET ${project}/runners?paused=true&tag_list=arm&type=group_type`), "id")).toEqual([id]);
    const call = await narrowly("owner", path, "read_runner");
    expect(each(await call(`GET ${project}/runners`), "runner_type")).toEqual(["project_type"]);
    await as.owner(`DELETE /runners/${id}`);
    expect(verdict(await as.owner(`GET /runners/${id}`))).toEqual([404, "not_found"]);
  });

  test("of projects stay hidden from an admin's instance-only token", async () => {
    await newProject();
    const { id } = (await as.root("POST /user/runners", { runner_type: "instance_type" })).body;
    const token = await app.token("root", [{ access: "instance", permissions: ["read_runner"] }]);
    expect(each(await app.call("GET /runners/all", { token }), "id")).toEqual([id]);
  });
});
