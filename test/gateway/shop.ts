import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startApp } from "@/test/support/app";

const SHIPPED = join(import.meta.dirname, "../../config");

const SHOP = `
name: shop
boundary_by: path
operations:
  - method: GET
    path: /orgs/{org}/repos/{repo}/jobs
    permissions: [read_job]
    boundary_type: project
    boundary_template: "{org}/{repo}"
  - method: POST
    path: /orgs/{org}/repos/{repo}/jobs
    permissions: [retry_job]
    boundary_type: project
    boundary_template: "{org}/{repo}"
  - { method: GET, path: "/path/{p*}", permissions: [read_project], boundary_type: project, boundary_param: p }
  - { method: GET, path: "/id/{p}", permissions: [read_project], boundary_type: project, boundary_param: p, boundary_by: id }
  - method: GET
    path: /theirs/{p}
    permissions: [read_project]
    boundary_type: project
    boundary_param: p
    boundary_by: external_id
  - method: POST
    path: /imports
    permissions: [create_bitbucket_import]
    boundaries: [{ boundary_type: group, boundary_query: into }, { boundary_type: user }]
  - { method: GET, path: /builds, permissions: [read_job], each_row: project }
  - { method: GET, path: /repos, permissions: [read_project], each_row: project, boundary_by: external_id }
  - { method: GET, path: /health, skip: { callers: anyone, because: Probes have no token. } }
  - { method: GET, path: /me, skip: { callers: token, because: Any token may learn who it is. } }
  - { method: GET, path: /typo, permissions: [read_usr], boundary_type: user }
`;

export const PASSWORD = "a-long-passphrase";
export const JOBS = "/orgs/acme/repos/api/jobs";
export const on = (at, ...permissions) => [{ at, permissions }];

/** The shipped catalog and APIs, and a small API of someone's own. */
export async function startShop(env = {}) {
  const config = mkdtempSync(join(tmpdir(), "shop-"));
  symlinkSync(join(SHIPPED, "authz"), join(config, "authz"));
  mkdirSync(join(config, "apis"));
  cpSync(join(SHIPPED, "apis"), join(config, "apis"), { recursive: true });
  writeFileSync(join(config, "apis/shop.yml"), SHOP);
  const app = await startApp({ env: { SCOPEWRIGHT_CONFIG: config, ...env } }).finally(() =>
    rmSync(config, { recursive: true }),
  );
  await app.import({
    users: [
      { username: "root", admin: true },
      { username: "dev", name: 'Zoë "Z", 李', external_id: "u/7", password: PASSWORD },
      { username: "rep" },
    ],
    groups: [{ path: "acme", members: { dev: "owner", rep: "reporter" } }, { path: "vault" }],
    projects: [
      { path: "acme/api", external_id: "9000" },
      { path: "acme/web", external_id: "a,b" },
      { path: "vault/keys" },
      { path: "root/open", visibility: "public", external_id: "-" },
    ],
  });
  return app;
}
