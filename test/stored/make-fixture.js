// node test/stored/make-fixture.js [the bin/scopewright.js of the release whose data to keep]
// Uses that release as people do, then saves its database and what it answered, for upgrade.db.test.ts.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";

const OURS = join(import.meta.dirname, "../../bin/scopewright.js");
const release = resolve(process.argv[2] ?? OURS);
const cwd = mkdtempSync(join(tmpdir(), "scopewright-fixture-"));
// Another prefix, so that secret scanners leave the fixture alone.
const options = { cwd, env: { SCOPEWRIGHT_TOKEN_PREFIX: "fixture_" }, encoding: "utf8" };
const run = (bin, line) => execFileSync(process.execPath, [bin, ...line.split(" ")], options).trim();

const password = "a-long-passphrase";
const people = {
  users: [
    { username: "root", admin: true },
    { username: "owner" },
    { username: "dev", name: "Dév \"開発\" \\ 'one'", password },
  ],
  groups: ["acme", "labs"].map((path) => ({ path, members: { owner: "owner", dev: "maintainer" } })),
  projects: [{ path: "acme/web" }, { path: "labs/tool" }, { path: "dev/notes" }],
};
writeFileSync(join(cwd, "people.json"), JSON.stringify(people));
writeFileSync(join(cwd, "samples.json"), JSON.stringify({ projects: [{ path: "acme/api" }] }));
run(release, "directory import people.json");
run(release, "directory import samples.json --sample-data");
const [root, owner, dev] = ["root", "owner", "dev"].map((user) =>
  run(release, `token create --user ${user} --name bootstrap --scopes api`),
);

const server = spawn(process.execPath, [release, "serve", "--port", "0"], options);
const url = await new Promise((started) =>
  server.stdout.on("data", (text) => /running at/.test(text) && started(String(text).match(/running at (\S+)/)[1])),
);

async function call(token, request, body) {
  const [method, path] = request.split(" ");
  const headers = { "PRIVATE-TOKEN": token, "Content-Type": "application/json" };
  const response = await fetch(url + path, { method, headers, body: body && JSON.stringify(body) });
  return { status: response.status, body: await response.json().catch(() => null) };
}
async function must(...args) {
  const { status, body } = await call(...args);
  if (status >= 300) throw new Error(`${args[1]} answered ${status}: ${JSON.stringify(body)}`);
  return body;
}

try {
  const [acme, labs] = [
    (await must(dev, "GET /api/v4/groups/acme")).id,
    (await must(dev, "GET /api/v4/groups/labs")).id,
  ];
  const tokens = { legacy: dev };
  async function create(name, scope, more) {
    const granular_scopes = [{ permissions: ["read_job"], ...scope }];
    const made = await must(dev, "POST /api/v4/user/personal_access_tokens", { name, granular_scopes, ...more });
    tokens[name] = made.token;
    return made.id;
  }
  const inAcme = { access: "selected_memberships", group_ids: [acme] };
  const anywhere = { access: "all_memberships" };

  await create("narrow", inAcme, { description: "Two\nlines, {braces} and NULL", rate_limit_per_minute: 1000 });
  await create("personal", { access: "personal_projects" });
  await create("elsewhere", inAcme, { allowed_ips: ["192.0.2.0/24"] });
  await must(dev, `DELETE /api/v4/personal_access_tokens/${await create("revoked", inAcme)}`);
  await must(dev, `PATCH /api/v1/tokens/${await create("paused", inAcme)}`, { paused: true });
  const rotation = `POST /api/v4/personal_access_tokens/${await create("overlapping", inAcme)}/rotate`;
  tokens.successor = (await must(dev, rotation, { overlap_seconds: 3600 })).token;
  const bot = { name: "bot", scopes: ["read_api"], access_level: 30 };
  tokens.bot = (await must(dev, "POST /api/v4/projects/acme%2Fapi/access_tokens", bot)).token;

  await must(owner, "PUT /api/v1/groups/labs/rules", { require_approval: true });
  await create("waiting", anywhere);
  const approved = await create("approved", anywhere);
  await must(owner, `POST /api/v1/tokens/${approved}/approve`, { group_id: labs, comment: "Fine" });
  await must(owner, `POST /api/v1/tokens/${await create("shut out", anywhere)}/exclusions`, { group_id: acme });
  await must(root, "POST /api/v1/admin/tokens/reviews", { token_ids: [approved], note: "Seen" });

  const answers = [];
  for (const [name, token] of Object.entries(tokens)) {
    const outcomes = {};
    for (const project of ["acme%2Fapi", "labs%2Ftool", "dev%2Fnotes"]) {
      const request = `GET /api/v4/projects/${project}/jobs`;
      const { status, body } = await call(token, request);
      outcomes[request] = status === 200 ? `${body.length} jobs` : body.reason;
    }
    answers.push({ name, token, outcomes });
  }
  server.kill("SIGTERM");
  await once(server, "exit");

  run(OURS, "backup backup.gz");
  const backup = gunzipSync(readFileSync(join(cwd, "backup.gz"))).toString();
  const name = join(import.meta.dirname, `version-${JSON.parse(backup.split("\n")[0]).schema_version}`);
  writeFileSync(`${name}.jsonl`, backup);
  writeFileSync(`${name}.answers.json`, `${JSON.stringify({ root, password, answers }, null, 2)}\n`);
} finally {
  server.kill("SIGTERM");
  rmSync(cwd, { recursive: true, force: true });
}
