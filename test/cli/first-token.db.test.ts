import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { generateSecret } from "@/lib/tokens/secret";
import { startApp } from "@/test/support/app";
import { emptyStorage } from "@/test/support/storage";
import { dump } from "@/test/support/team";
import { scopewright } from "./run";

const STRAY = generateSecret("swpat_");
const DIRECTORY = `
users: [{ username: dev }]
groups: [{ path: acme, members: { dev: maintainer } }]
projects: [{ path: acme/api, description: "Deploy with ${STRAY}" }]
`;

test("a script imports a directory and gets a token that the API accepts", async () => {
  const { env, folder, remove } = await emptyStorage({ firstStart: true });
  onTestFinished(remove);
  const run = (line) => scopewright(line.split(" "), { env, cwd: folder });
  writeFileSync(join(folder, "good.yml"), DIRECTORY);
  writeFileSync(join(folder, "bad.yml"), DIRECTORY.replace("maintainer", "boss"));

  expect(await run("directory import bad.yml")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("groups[0] (acme)"),
  });
  expect(await run("token create --user dev --name ci --scopes api")).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining('There is no user "dev"'),
  });
  expect(await run("directory import good.yml --sample-data")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("project created: 1"),
  });
  const created = await run(`token create --user dev --name ci --scopes api --description ${STRAY}`);
  expect(created).toEqual({ code: 0, stdout: expect.stringMatching(/^swpat_\w{49}\n$/), stderr: "" });

  const app = await startApp({ env });
  onTestFinished(() => app.close());
  app.clock.now = new Date();
  const jobs = await app.call("GET /projects/acme%2Fapi/jobs", { token: created.stdout.trim() });
  expect([jobs.status, jobs.body.length > 0]).toEqual([200, true]);
  expect(JSON.stringify(await dump(app.db))).not.toContain(STRAY);
  expect(JSON.parse((await run("catalog tree --json")).stdout)).toEqual((await app.call("GET /api/v1/catalog")).body);
});
