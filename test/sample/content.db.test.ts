import { describe, expect, test } from "vitest";
import { importRequests } from "@/lib/db/schema/sample-content";
import { app, as, each, fault, narrowly, newProject, userIds, verdict } from "./company";

describe("repository files", () => {
  const commit = { branch: "main", commit_message: "Change it" };
  const fileIn = (project, path) => `${project}/repository/files/${encodeURIComponent(path)}`;

  test("are created, replaced and deleted, and the tree follows", async () => {
    const { project } = await newProject();
    const file = fileIn(project, "docs/é 1/page.html");
    const tree = async (query) => each(await as.planner(`GET ${project}/repository/tree?${query}`), "path");
    await as.developer(`POST ${file}`, { ...commit, content: "<script>" });
    const raw = await as.planner(`GET ${file}/raw`);
    expect([raw.body, raw.headers.get("content-type")]).toEqual(["<script>", "text/plain; charset=utf-8"]);
    expect(await tree("")).toEqual(["docs", "src", "README.md"]);
    expect(await tree("path=docs&recursive=true")).toEqual(["docs/é 1", "docs/é 1/page.html"]);

    await as.developer(`PUT ${file}`, { ...commit, encoding: "base64", content: "AP8=" });
    expect((await as.planner(`GET ${file}?ref=main`)).body).toMatchObject({ size: 2, content: "AP8=" });
    await as.developer(`DELETE ${file}`, commit);
    expect(await tree("")).toEqual(["src", "README.md"]);
  });

  test("creating never overwrites, and updating never creates", async () => {
    const { project } = await newProject();
    const write = (method, path) => as.developer(`${method} ${fileIn(project, path)}`, { ...commit, content: "x" });
    for (const path of ["README.md", "README.md/inner", "src"])
      expect(fault(await write("POST", path))).toEqual([400, "file_path"]);
    expect(fault(await write("PUT", "absent.md"))).toEqual([400, "file_path"]);
    expect((await write("POST", "README")).status).toBe(201);
  });

  test("of two changes from one commit, one is refused", async () => {
    const file = fileIn((await newProject()).project, "README.md");
    const { last_commit_id } = (await as.developer(`GET ${file}`)).body;
    const replies = await Promise.all(
      ["a", "b"].map((content) => as.developer(`PUT ${file}`, { ...commit, content, last_commit_id })),
    );
    expect(replies.map(fault).sort()).toEqual([
      [200, undefined],
      [400, "last_commit_id"],
    ]);
  });

  test("bad input names the field", async () => {
    const { project } = await newProject();
    const create = (path, fields) =>
      as.developer(`POST ${fileIn(project, path)}`, { ...commit, content: "x", ...fields });
    for (const path of ["../up", "/root", "a//b", ".git/config"])
      expect(fault(await create(path))).toEqual([400, "file_path"]);
    expect(fault(await create("a", { branch: "other" }))).toEqual([400, "branch"]);
    expect(fault(await create("a", { commit_message: undefined }))).toEqual([400, "commit_message"]);
    expect(fault(await create("a", { encoding: "base64", content: "not base64!" }))).toEqual([400, "content"]);
    expect(fault(await as.developer(`GET ${fileIn(project, "README.md")}?ref=other`))).toEqual([404, "ref"]);
  });
});

describe("snippets", () => {
  const snippet = { title: "Note", files: [{ file_path: "note.txt", content: "first" }] };

  test("a personal one is its author's alone", async () => {
    const mine = `/snippets/${(await as.guest("POST /snippets", snippet)).body.id}`;
    await as.guest(`PUT ${mine}`, { content: "second" });
    for (const request of [`GET ${mine}`, `GET ${mine}/raw`, `DELETE ${mine}`])
      expect(verdict(await as.root(request))).toEqual([404, "not_found"]);
    expect(verdict(await as.root(`PUT ${mine}`, { title: "Taken" }))).toEqual([404, "not_found"]);
    expect((await as.guest(`GET ${mine}/raw`)).body).toBe("second");
    await as.guest(`DELETE ${mine}`);
    expect((await as.guest("GET /snippets")).body).toEqual([]);
  });

  test("a project's is beyond the user boundary, even for its author", async () => {
    const { id } = (await as.reporter(`POST ${(await newProject()).project}/snippets`, snippet)).body;
    expect(verdict(await as.reporter(`GET /snippets/${id}`))).toEqual([404, "not_found"]);
  });

  test("in a public project each keeps its own visibility", async () => {
    const { project, path } = await newProject("public");
    for (const visibility of ["internal", "public"])
      await as.reporter(`POST ${project}/snippets`, { ...snippet, visibility });
    const seenBy = async (call) => each(await call(`GET ${project}/snippets`), "visibility");
    expect(await seenBy(as.guest)).toEqual(["public", "internal", "private"]);
    expect(await seenBy(as.outsider)).toEqual(["public", "internal"]);
    expect(await seenBy(as.anonymous)).toEqual(["public"]);
    expect(await seenBy(await narrowly("owner", path, "read_job"))).toEqual(["public"]);
  });

  test("one needs its content, and holds one file", async () => {
    expect(fault(await as.guest("POST /snippets", { title: "t", file_name: "f" }))).toEqual([400, "content"]);
    expect(
      fault(await as.guest("POST /snippets", { title: "t", files: [...snippet.files, ...snippet.files] })),
    ).toEqual([400, "files"]);
  });
});

test("an import request is recorded for the group or the user that was authorized, without its password", async () => {
  const { groupPath } = await newProject();
  const token = await app.token("maintainer", [{ access: "user", permissions: ["create_project"] }]);
  const body = { repo_path: "old/legacy", bitbucket_app_password: "hunter2-hunter2" };
  const request = (target_namespace) =>
    app.call("POST /import/bitbucket", { token, body: { ...body, target_namespace } });
  expect(verdict(await request(groupPath))).toEqual([403, "outside_boundary"]);
  expect(verdict(await request("owner"))).toEqual([404, "not_found"]);
  expect((await request("maintainer")).body.full_path).toBe("/maintainer/legacy");
  await as.maintainer("POST /import/bitbucket", { ...body, target_namespace: groupPath, new_name: "fresh" });

  const stored = await app.db.select().from(importRequests).orderBy(importRequests.id);
  expect(stored).toMatchObject([
    { userId: userIds.maintainer, groupId: null, name: "legacy" },
    { groupId: (await app.place(groupPath)).id, name: "fresh" },
  ]);
  expect(JSON.stringify(stored)).not.toContain("hunter2");
});

test("the OpenAPI document is served to anyone", async () => {
  const { status, body } = await as.anonymous("GET /api/v1/openapi.json");
  expect([status, body.openapi]).toEqual([200, "3.1.0"]);
  expect(body.paths).toHaveProperty(["/api/v4/projects/{id}/jobs", "get"]);
});
