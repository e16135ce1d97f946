import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadCatalog } from "./load";
import { type Files, loadWith, roleFile, SHIPPED_CONFIG, writeConfig } from "./test-config";

const withDefaults = { defaultsDir: SHIPPED_CONFIG };
const gitLabRole = (name: string): Files =>
  roleFile(name, undefined, { inherits_from: [], project: { permissions: [], raw_permissions: ["play_job"] } });

it("inherits through every level, keeping project and group permissions apart", () => {
  const { catalog } = loadWith({
    ...roleFile("top", 30, { inherits_from: "middle", group_permissions: ["retry_job"] }),
    ...roleFile("middle", 20, { inherits_from: ["base"], project_permissions: ["play_job"] }),
    ...roleFile("base", 10, { permissions: ["read_job", "fly_job"] }),
  });
  const held = [...catalog.roles].map(([level, { permissions }]) => [
    level,
    [...permissions.project],
    [...permissions.group],
  ]);
  expect(held).toEqual([
    [10, ["read_job"], ["read_job"]],
    [20, ["read_job", "play_job"], ["read_job"]],
    [30, ["read_job", "play_job"], ["read_job", "retry_job"]],
  ]);
});

describe("defaults", () => {
  it("stand in for absent folders, limited to the permissions that exist", () => {
    const { catalog, problems } = loadWith({}, withDefaults);
    expect(problems).toEqual([]);
    expect(catalog.roles.get(30)?.permissions.project).toEqual(new Set(["read_job", "play_job", "retry_job"]));
    expect(catalog.legacyScopes.get("api")?.permissions).toBe("all");
    expect(catalog.presets).toEqual([]);
  });

  it("are never mixed into a folder that exists", () => {
    const { catalog } = loadWith(
      {
        ...roleFile("member", 10),
        "authz/permissions/project/read.yml": { name: "read_project", description: "Raw." },
        "authz/legacy_scopes/ci.yml": { name: "ci", description: "Scope.", permissions: ["read_job"] },
      },
      withDefaults,
    );
    expect([...catalog.roles.keys()]).toEqual([10]);
    expect(catalog.anonymous.size).toBe(0);
    expect([...catalog.legacyScopes.values()]).toMatchObject([{ name: "ci", permissions: new Set(["read_job"]) }]);
  });

  it("leave out the api scope when its folder is there but empty", () => {
    const { catalog, problems } = loadWith({ "authz/legacy_scopes/.keep": "" }, withDefaults);
    expect([catalog.legacyScopes.size, problems]).toEqual([0, []]);
  });

  it.each([
    ["authz/role", "authz/role/guest.yml"],
    ["authz/roles.yml", "authz/roles.yml"],
    ["authz/legacy-scopes", "authz/legacy-scopes/api.yml"],
    ["roles", "roles/guest.yml"],
  ])("do not hide the misnamed %s", (file, path) => {
    expect(loadWith({ [path]: "name: x" }, withDefaults).problems).toMatchObject([{ file, unsafe: true }]);
  });

  it("do not hide a broken link to the roles", () => {
    const root = writeConfig();
    symlinkSync("unmounted", join(root, "authz/roles"));
    expect(loadCatalog(root, withDefaults).problems).toMatchObject([{ file: "authz/roles", unsafe: true }]);
  });

  it("replace GitLab's own role files, and say so", () => {
    const { catalog, problems } = loadWith({ ...gitLabRole("guest"), ...gitLabRole("auditor") }, withDefaults);
    expect(problems).toMatchObject([{ file: "authz/roles", unsafe: false }]);
    expect([...catalog.roles.keys()]).toEqual([10, 15, 20, 30, 40, 50]);
    expect(catalog.roles.get(10)?.permissions.project.size).toBe(0);
  });

  it.each([
    ["a role of ours", roleFile("member", 10)],
    ["our anonymous role", roleFile("anonymous", undefined, { permissions: [] })],
  ])("do not replace GitLab's files when %s lies among them", (_file, ours) => {
    const { catalog, problems } = loadWith({ ...gitLabRole("guest"), ...ours }, withDefaults);
    expect(problems).toContainEqual(expect.objectContaining({ file: "authz/roles/guest.yml", unsafe: true }));
    expect(catalog.roles.size).toBe(0);
  });
});
