import { expect, test } from "vitest";
import { permissionsIn, searchResources } from "@/components/catalog/search";
import { setting, view } from "./setting";

const found = (query) => permissionsIn(searchResources(view.categories, query)).map(({ name }) => name);

test.each([
  ["Job: Run", "run_job"],
  ["run_job", "run_job"],
  ["retry_job", "run_job"],
  ["retry job", "run_job"],
  ["cancel_job", "update_job"],
  ["create issues", "create_work_item"],
  ["POST /projects/:id/jobs/:job_id/retry", "run_job"],
  ["post /projects/{id}/jobs/{job_id}/play", "run_job"],
  ["GET https://example.com/api/v4/projects/acme%2Fapi/jobs?scope=failed", "read_job"],
  ["GET /user", "read_user"],
  ["jobRetry", "run_job"],
  ["TerraformStateUnlock", "lock_terraform_state"],
  ["POST https://git.example.com/acme/platform/api.git/git-receive-pack", "push_code"],
  ["GET /acme/api.git/info/refs?service=git-upload-pack", "download_code"],
  ["mutation createIssue", "create_work_item"],
])("%s finds %s in the first row", (query, name) => {
  expect(searchResources(view.categories, query)[0].permissions.map((permission) => permission.name)).toContain(name);
});

test("the start of an endpoint finds what lies below it, for that method only", () => {
  expect(found("POST /projects/:id/jobs")).toEqual(expect.arrayContaining(["run_job", "update_job"]));
  expect(found("POST /projects/:id/jobs")).not.toContain("read_job");
});

test("a row keeps only its best actions, or all of them for the resource's name", () => {
  const firstRow = (query) => searchResources(view.categories, query)[0].permissions.map(({ name }) => name);
  expect(firstRow("retry")).toEqual(["run_job"]);
  expect(firstRow("jobs")).toEqual(["read_job", "update_job", "run_job", "delete_job"]);
});

test("each permission is in the first row for its own title and name", () => {
  for (const { name, title } of setting.permissions.values()) {
    for (const query of [name, title])
      expect(
        searchResources(view.categories, query)[0].permissions.map((permission) => permission.name),
        query,
      ).toContain(name);
  }
});

test.each(["zzzz", "(.*", "retry zzzz", "DELETE /nowhere"])("%s finds nothing", (query) => {
  expect(found(query)).toEqual([]);
});
