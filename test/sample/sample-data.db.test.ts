import { afterAll, expect, test } from "vitest";
import { jobs } from "@/lib/db/schema/sample-ci";
import { commandLineActor } from "@/lib/governance/audit";
import { startApp } from "@/test/support/app";

const app = await startApp();
afterAll(() => app.close());

async function addSamplesFor(username) {
  await app.import({ users: [{ username, email: `${username}@example.com` }] });
  const user = await app.user(username);
  await app.db.transaction((tx) => app.services.addSamples(tx, user, commandLineActor(app.clock.now)));
  const token = await app.token(username, "api");
  const { body } = await app.call("GET /projects?owned=true", { token });
  return { token, projects: body.map((project) => `${project.path_with_namespace} ${project.visibility}`).sort() };
}

test("the set-up samples belong to the person who asked, and hold jobs in every useful state", async () => {
  const { token, projects } = await addSamplesFor("root");
  expect(projects).toEqual([
    "acme/docs public",
    "acme/handbook internal",
    "acme/platform/api private",
    "acme/platform/web private",
    "root/notes private",
  ]);
  const { body } = await app.call("GET /projects/acme%2Fplatform%2Fapi/jobs", { token });
  expect(new Set(body.map((job) => job.status))).toEqual(new Set(["success", "failed", "running", "manual"]));
});

test("samples step aside from a group, a username and a project that are taken", async () => {
  await app.import({
    users: [{ username: "ACME-2", email: "acme-2@example.com" }],
    projects: [{ path: "ACME-2/notes" }],
  });
  const { projects } = await addSamplesFor("ACME-2");
  expect(projects).toEqual([
    "ACME-2/notes private",
    "ACME-2/notes-2 private",
    "acme-3/docs public",
    "acme-3/handbook internal",
    "acme-3/platform/api private",
    "acme-3/platform/web private",
  ]);
});

test("sample data reaches every project of a large import, once", async () => {
  const directory = {
    groups: [{ path: "big" }],
    projects: Array.from({ length: 1100 }, (_, i) => ({ path: `big/p${i}` })),
  };
  const before = Number(await app.db.$count(jobs));
  await app.import(directory, { sampleData: true });
  await app.import(directory, { sampleData: true });
  expect(Number(await app.db.$count(jobs)) - before).toBe(1100 * 6);
});
