import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { scopewright } from "@/test/cli/run";
import { serveApi } from "@/test/clients/serve";

const server = await serveApi();
const folder = mkdtempSync(join(tmpdir(), "scopewright-needs-"));
afterAll(async () => {
  rmSync(folder, { recursive: true });
  await server.close();
});

const NEEDS = `name: Retry bot
calls:
  - GET /projects/:project/jobs
  - call: POST /projects/:project/jobs/:job/retry
    why: Retries what failed
`;
writeFileSync(join(folder, "bot.needs.yml"), `\uFEFF${NEEDS.replaceAll("\n", "\r\n")}`, "utf16le");

async function tokenWith(...permissions) {
  const call = async (path, body) => {
    const init = {
      headers: { "PRIVATE-TOKEN": server.adminToken },
      ...(body && { method: "POST", body: JSON.stringify(body) }),
    };
    return (await fetch(`${server.url}/api/v4${path}`, init)).json();
  };
  const granular_scopes = [
    { access: "selected_memberships", project_ids: [(await call("/projects/acme%2Fapi")).id], permissions },
  ];
  return (await call("/user/personal_access_tokens", { name: "bot", granular_scopes })).token;
}

const check = (token, url, ...flags) =>
  scopewright(["token", "check", "--needs", "bot.needs.yml", "--url", url, ...flags], {
    cwd: folder,
    env: { SCOPEWRIGHT_TOKEN: token },
  });

test("a lack fails, and is named beside the excess", async () => {
  const { code, stdout } = await check(await tokenWith("read_job", "read_code"), `${server.url}/api/v4/`);
  expect(stdout).toContain("lacks run_job on acme/api\n         why: Retries what failed");
  expect(stdout).toContain("It holds in excess:\n  read_code on acme/api");
  expect(code).toBe(1);
});

test("excess fails only when asked to", async () => {
  const token = await tokenWith("read_job", "run_job", "read_code");
  const runs = await Promise.all([
    check(token, server.url, "--place", "project=acme/api"),
    check(token, server.url, "--strict"),
  ]);
  expect(runs.map(({ code }) => code)).toEqual([0, 1]);
  expect(runs[0].stdout).toContain("The token passes every call.");
});

test("the token follows no redirect", async () => {
  const paths = [];
  const redirecting = createServer((request, response) => {
    paths.push(request.url);
    response.writeHead(307, { Location: "/elsewhere" }).end();
  }).listen(0, "127.0.0.1");
  await once(redirecting, "listening");
  const { code, stderr } = await check(server.adminToken, `http://127.0.0.1:${redirecting.address().port}`);
  redirecting.close();
  expect([code, stderr, paths]).toEqual([1, expect.stringContaining("redirect"), ["/api/v1/check/needs"]]);
});
