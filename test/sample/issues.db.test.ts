import { describe, expect, test } from "vitest";
import { app, as, each, fault, narrowly, newProject, verdict } from "./company";

const CONFIDENTIAL_IID = 3;
const seen = (reply) => [each(reply, "iid"), reply.headers.get("x-total")];

describe("issues", () => {
  test("are opened, changed, closed and deleted, and their text stays as it was sent", async () => {
    const { project } = await newProject();
    const title = "<script>alert('100%')</script> ✓";
    const { body } = await as.reporter(`POST ${project}/issues`, { title, labels: "bug,new" });
    expect(body).toMatchObject({ iid: 4, title, labels: ["bug", "new"], author: { username: "reporter" } });
    expect(body.author).not.toHaveProperty("email");
    await as.reporter(`PUT ${project}/issues/4`, {
      state_event: "close",
      add_labels: "feature",
      remove_labels: ["bug"],
    });
    expect((await as.guest(`GET ${project}/issues/4`)).body).toMatchObject({
      title,
      state: "closed",
      labels: ["feature", "new"],
    });
    expect(each(await as.guest(`GET ${project}/issues?state=closed&labels=feature,new`), "iid")).toEqual([4]);
    expect(each(await as.guest(`GET ${project}/issues?search=%25`), "iid")).toEqual([4]);
    const reopened = await as.reporter(`PUT ${project}/issues/4`, { state_event: "reopen", labels: "" });
    expect(reopened.body).toMatchObject({ state: "opened", closed_at: null, labels: [] });
    await as.owner(`DELETE ${project}/issues/4`);
    expect((await as.owner(`GET ${project}/issues/4`)).status).toBe(404);
  });

  test("opened at once get different numbers", async () => {
    const { project } = await newProject();
    const replies = await Promise.all([1, 2, 3, 4].map(() => as.guest(`POST ${project}/issues`, { title: "t" })));
    expect(replies.map(({ body }) => body.iid).sort()).toEqual([4, 5, 6, 7]);
  });

  test("opened before the sample data keep their numbers", async () => {
    const directory = { projects: [{ path: "owner/early" }] };
    await app.import(directory);
    await as.owner("POST /projects/owner%2Fearly/issues", { title: "First", labels: "bug" });
    await app.import(directory, { sampleData: true });
    const reply = await as.owner("GET /projects/owner%2Fearly/issues?sort=asc&labels=bug");
    expect([each(reply, "iid"), reply.body[0].title]).toEqual([[1, 2, 4], "First"]);
  });

  test.each([
    [{}, "title"],
    [{ title: "  " }, "title"],
    [{ title: "x".repeat(256) }, "title"],
    [{ title: "t", confidential: "perhaps" }, "confidential"],
    [{ title: "t", labels: 7 }, "labels"],
  ])("refuse bad input %#, naming the field", async (body, field) => {
    const { project } = await newProject();
    expect(fault(await as.owner(`POST ${project}/issues`, body))).toEqual([400, field]);
  });

  test("are no way to read without the right, or to make labels", async () => {
    const { project, path } = await newProject();
    const call = await narrowly("owner", path, "create_work_item", "update_work_item");
    expect(verdict(await call(`PUT ${project}/issues/1`, { titel: "typo" }))).toEqual([400, "bad_parameter"]);
    const refused = await call(`POST ${project}/issues`, { title: "t", labels: "unheard-of" });
    expect([...verdict(refused), refused.body.missing]).toEqual([403, "missing_permission", ["create_label"]]);
    expect(verdict(await as.guest(`POST ${project}/issues`, { title: "t", labels: "bug" }))).toEqual([
      403,
      "role_too_low",
    ]);
    expect((await call(`POST ${project}/issues`, { title: "t", labels: "bug" })).body.iid).toBe(4);
  });
});

describe("confidential issues", () => {
  test("are hidden from a guest in lists, totals, filters and reads", async () => {
    const { project } = await newProject();
    expect(seen(await as.reporter(`GET ${project}/issues`))).toEqual([[3, 2, 1], "3"]);
    expect(seen(await as.guest(`GET ${project}/issues`))).toEqual([[2, 1], "2"]);
    expect(seen(await as.guest(`GET ${project}/issues?confidential=true`))).toEqual([[], "0"]);
    expect(seen(await as.guest(`GET ${project}/issues?search=cookies`))).toEqual([[], "0"]);
    expect((await as.guest(`GET ${project}/issues/${CONFIDENTIAL_IID}`)).body).toEqual(
      (await as.guest(`GET ${project}/issues/99`)).body,
    );
  });

  test("show to their author despite a low role, but never despite a missing scope", async () => {
    const { project, path } = await newProject("public");
    await as.guest(`POST ${project}/issues`, { title: "Mine", confidential: true });
    const listWith = async (...scope) => seen(await (await narrowly("guest", ...scope))(`GET ${project}/issues`));
    expect(await listWith(path, "read_work_item")).toEqual([[4, 2, 1], "3"]);
    expect(await listWith(path, "read_label")).toEqual([[2, 1], "2"]);
    expect(await listWith((await newProject()).path, "read_work_item")).toEqual([[2, 1], "2"]);
    expect(seen(await as.anonymous(`GET ${project}/issues`))).toEqual([[2, 1], "2"]);
  });

  test("cannot be changed or deleted by a token that cannot read them", async () => {
    const { project, path } = await newProject();
    const issue = `${project}/issues/${CONFIDENTIAL_IID}`;
    const call = await narrowly("owner", path, "update_work_item", "delete_work_item");
    expect(verdict(await call(`PUT ${issue}`, { confidential: false }))).toEqual([404, "not_found"]);
    expect(verdict(await call(`DELETE ${issue}`))).toEqual([404, "not_found"]);
    expect((await as.owner(`GET ${issue}`)).body.confidential).toBe(true);
  });
});

describe("labels", () => {
  test("are renamed and deleted on the issues that carry them", async () => {
    const { project } = await newProject();
    await as.planner(`PUT ${project}/labels/bug`, { new_name: "defect" });
    await as.planner(`DELETE ${project}/labels/feature`);
    expect(each(await as.planner(`GET ${project}/issues`), "labels")).toEqual([["defect"], [], ["defect"]]);
  });

  test("refuse a name that is taken, and a bad color", async () => {
    const { project } = await newProject();
    expect(fault(await as.planner(`POST ${project}/labels`, { name: "bug", color: "#fff" }))).toEqual([409, "name"]);
    expect(fault(await as.planner(`PUT ${project}/labels`, { name: "bug", new_name: "feature" }))).toEqual([
      409,
      "name",
    ]);
    expect(fault(await as.planner(`POST ${project}/labels`, { name: "x", color: "url(x)" }))).toEqual([400, "color"]);
  });

  test("of a group are beyond a project's token, and are never changed through the project", async () => {
    const { project, group, path } = await newProject();
    const { id } = (await as.owner(`POST ${group}/labels`, { name: "shared", color: "#fff" })).body;
    expect(each(await as.owner(`GET ${project}/labels`), "name")).toEqual(["bug", "feature", "shared"]);
    const call = await narrowly("owner", path, "read_label");
    expect(each(await call(`GET ${project}/labels`), "name")).toEqual(["bug", "feature"]);
    expect(verdict(await as.owner(`PUT ${project}/labels/${id}`, { color: "#000" }))).toEqual([404, "not_found"]);
    expect(verdict(await as.owner(`DELETE ${project}/labels/${id}`))).toEqual([404, "not_found"]);
  });
});
