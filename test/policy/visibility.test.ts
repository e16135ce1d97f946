import { scenarios, scopes } from "./scenarios";

const stranger = { memberships: {}, grant: scopes({}), needs: ["read_code"] };
const onPublic = { ...stranger, visibility: "public" };
const onInternal = { ...stranger, visibility: "internal" };

scenarios([
  ["absent", { target: "nowhere" }, "not_found", []],
  ["hidden, though a scope names it", { memberships: {} }, "not_found", []],
  ["absent, with no credential", { target: "nowhere", credential: "none" }, "unknown_token"],
  ["public, with no credential", { ...onPublic, credential: "none" }, "allowed"],
  ["public, with no scope", onPublic, "allowed"],
  ["public jobs, with no credential", { ...onPublic, needs: ["read_job"], credential: "none" }, "unknown_token"],
  ["public jobs, with no scope", { ...onPublic, needs: ["read_code", "read_job"] }, "outside_boundary", ["read_job"]],
  ["public jobs, with no role", { visibility: "public", memberships: {} }, "role_too_low"],
  ["public, with a revoked token", { ...onPublic, revoked: true }, "revoked"],
  ["internal, with no credential", { ...onInternal, credential: "none" }, "unknown_token"],
  ["internal, signed in", { ...onInternal, credential: "session" }, "allowed"],
  ["internal, with no scope", onInternal, "outside_boundary"],
  ["internal, with a scope", { ...onInternal, grant: scopes({ acme: ["read_code"] }) }, "allowed"],
]);
