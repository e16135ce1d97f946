import { scenarios, scopes } from "./scenarios";

const on = (reach, target) => ({ grant: scopes({ [reach]: ["read_job"] }), target, admin: true });

scenarios([
  ["a project scope, on another project", on("acme/core/api", "acme/site"), "outside_boundary"],
  ["a project scope, on its group", on("acme/core/api", "acme/core"), "outside_boundary"],
  ["a group scope, on itself", on("acme/core", "acme/core"), "allowed"],
  ["a group scope, on a subgroup", on("acme", "acme/core/deep"), "allowed"],
  ["a group scope, on a project far below", on("acme", "acme/core/deep/db"), "allowed"],
  ["a group scope, on its parent", on("acme/core", "acme"), "outside_boundary"],
  ["a group scope, on a group whose name starts alike", on("acme", "acme-labs/toy"), "outside_boundary"],
  ["personal projects, on one's own", on("personal_projects", "dev/notes"), "allowed"],
  ["personal projects, on another's", on("personal_projects", "eve/notes"), "outside_boundary"],
  ["personal projects, on a group's", on("personal_projects", "acme/site"), "outside_boundary"],
  ["all memberships, on a group", on("all_memberships", "acme"), "allowed"],
  ["all memberships, on the user", on("all_memberships", "user"), "outside_boundary"],
  ["all memberships, on the instance", on("all_memberships", "instance"), "outside_boundary"],
  ["the user, on the user", on("user", "user"), "allowed"],
  ["the user, on a personal project", on("user", "dev/notes"), "outside_boundary"],
  ["the user, on the instance", on("user", "instance"), "outside_boundary"],
  ["the instance, on a project", on("instance", "acme/site"), "outside_boundary"],
  ["the instance, on the user", on("instance", "user"), "outside_boundary"],
]);
