import { scenarios, scopes } from "./scenarios";

const retry = { needs: ["retry_job"], grant: scopes({ all_memberships: ["run_job"] }) };
const instance = { target: "instance", grant: scopes({ instance: ["delete_job", "read_metadata"] }) };

scenarios([
  ["a role that is high enough", retry, "allowed"],
  ["a role that is too low", { ...retry, memberships: { acme: 20 } }, "role_too_low", ["retry_job"]],
  ["a legacy token is capped too", { ...retry, grant: { legacy: ["api"] }, memberships: { acme: 20 } }, "role_too_low"],
  ["a session is capped too", { ...retry, credential: "session", memberships: { acme: 20 } }, "role_too_low"],
  ["a level that no role has", { memberships: { acme: 25 } }, "role_too_low"],
  ["the scope is checked before the role", { needs: ["retry_job"], memberships: { acme: 10 } }, "missing_permission"],
  ["a role's group permissions do not count on a project", { memberships: { acme: 10 } }, "role_too_low"],
  ["an admin needs no role", { ...retry, admin: true, memberships: {} }, "allowed"],
  ["an admin's token still needs the scope", { needs: ["retry_job"], admin: true }, "missing_permission"],
  ["the instance needs an admin", { ...instance, needs: ["delete_job"] }, "role_too_low"],
  ["unless everyone has the permission", { ...instance, needs: ["read_metadata"] }, "allowed"],
  [
    "the user boundary needs no role",
    { target: "user", grant: scopes({ user: ["read_job"] }), memberships: {} },
    "allowed",
  ],
]);
