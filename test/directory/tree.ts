import { dump } from "@/test/support/team";
import { at, directoryApp } from "./company";

export const app = directoryApp({
  users: [
    { username: "root", admin: true },
    { username: "owner" },
    { username: "lead" },
    { username: "dev" },
    { username: "ops" },
  ],
  groups: [
    { path: "acme", members: { owner: "owner", dev: "developer", lead: "guest" } },
    { path: "acme/core", members: { lead: "owner" } },
    { path: "acme/core/deep" },
    { path: "beta", members: { owner: "owner", ops: "developer", lead: "owner" } },
    { path: "gamma", members: { owner: "maintainer", ops: "owner" } },
    { path: "vault", members: { ops: "owner" } },
    { path: "guests", members: { owner: "guest" } },
    ...Array.from({ length: 19 }, (_, i) => ({ path: `tall${"/g".repeat(i)}`, members: i ? {} : { owner: "owner" } })),
  ],
  projects: [
    ...["a", "b", "c"].map((name) => ({ path: `acme/core/deep/${name}` })),
    { path: "acme/api" },
    { path: "acme/site", visibility: "public" },
    { path: "acme/taken" },
    { path: "beta/taken" },
    { path: "vault/keys" },
  ],
});

export const JOBS = ["read_job"];
export const everywhere = (permissions) => [{ access: "all_memberships", permissions }];
export const directoryRows = async () => {
  const { places, memberships, audit_events } = await dump(app.db);
  return { places, memberships, audit_events };
};
export const names = (list) => list.map(({ name }) => name);
export const summary = ({ body }) => body.tokens.map((token) => [token.name, names(token.gains), names(token.loses)]);
export const readsJobs = async (token, path) =>
  (await app.call(`GET /probe/${at(path)}/jobs`, { token })).status === 200;
export const revokeAll = () => app.db.execute("update tokens set revoked_at = now() where revoked_at is null");
