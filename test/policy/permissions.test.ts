import { scenarios, scopes } from "./scenarios";

const both = ["read_job", "retry_job"];

scenarios([
  ["another permission", { needs: ["retry_job"] }, "missing_permission", ["retry_job"]],
  ["one of two", { needs: both }, "missing_permission", ["retry_job"]],
  ["two, from two scopes", { needs: both, grant: scopes({ acme: ["run_job"], "acme/core": ["read_job"] }) }, "allowed"],
  [
    "a permission held on another project",
    { needs: both, grant: scopes({ "acme/site": ["run_job"], "acme/core/api": ["read_job"] }) },
    "missing_permission",
  ],
  [
    "a bundle at a boundary type that it does not list",
    { needs: ["delete_job"], grant: scopes({ acme: ["delete_job"] }), admin: true },
    "missing_permission",
  ],
  [
    "a raw name in place of its bundle",
    { needs: ["retry_job"], grant: scopes({ acme: ["retry_job"] }) },
    "missing_permission",
  ],
  ["a deprecated bundle", { grant: scopes({ acme: ["old_job"] }) }, "allowed"],
  ["a bundle that left the catalog", { grant: scopes({ acme: ["left_the_catalog"] }) }, "missing_permission"],
  ["no scopes at all", { grant: scopes({}) }, "outside_boundary"],
  ["the legacy api scope", { needs: both, grant: { legacy: ["api"] } }, "allowed"],
  ["a narrower legacy scope", { needs: both, grant: { legacy: ["read_api"] } }, "missing_permission", ["retry_job"]],
  ["a legacy scope that left the catalog", { grant: { legacy: ["left_the_catalog"] } }, "missing_permission"],
]);
