import { describe, expect, it } from "vitest";
import { loadCatalog } from "./load";
import { SHIPPED_CONFIG } from "./test-config";

const { catalog, problems } = loadCatalog(SHIPPED_CONFIG);
const bundles = [...catalog.assignable.values()];
const resources = catalog.categories.flatMap((category) => category.resources);

const OUR_OWN = `create_top_level_group
  read_notice update_notice read_directory sync_directory trust_directory
  send_kubernetes_request send_chat_message request_code_suggestion pull_container_image
  push_container_image pull_virtual_registry_image push_virtual_registry_image delete_virtual_registry_image
  read_application_setting update_application_setting update_personal_access_token read_service_ping
  create_resource_access_token read_resource_access_token revoke_resource_access_token rotate_resource_access_token
  update_resource_access_token read_audit_event read_token_rule update_token_rule read_token_request
  approve_token_request read_token_inventory review_token_inventory create_token_exclusion delete_token_exclusion`.split(
  /\s+/,
);

describe("the shipped catalog", () => {
  it("has GitLab's 61 resources and 218 offered permissions, our own beside them, and no problems", () => {
    const offered = resources.flatMap((resource) => resource.permissions.map(({ name }) => name));
    const isGitLabs = (name: string): boolean => !OUR_OWN.includes(name);
    expect(problems).toEqual([]);
    expect(resources.filter(({ permissions }) => permissions.some(({ name }) => isGitLabs(name)))).toHaveLength(61);
    expect(offered.filter(isGitLabs)).toHaveLength(218);
    expect(offered).toEqual(expect.arrayContaining(OUR_OWN));
  });

  it.each([
    ["run_job", ["play_job", "retry_job"]],
    ["update_job", ["cancel_job", "unschedule_job"]],
    ["delete_job", ["erase_job"]],
    ["read_work_item", ["read_work_item", "read_issue", "read_confidential_issue"]],
  ])("bundles %s", (name, permissions) => {
    expect(catalog.assignable.get(name)?.permissions).toEqual(permissions);
  });

  it("keeps everything but reading out of the read bundles", () => {
    const held = bundles.filter(({ action }) => action === "read").flatMap(({ permissions }) => permissions);
    expect(held.filter((name) => !name.startsWith("read_"))).toEqual([]);
  });

  it("describes each permission in its own words, pointing only to titles that exist", () => {
    expect(new Set(bundles.map(({ description }) => description)).size).toBe(bundles.length);
    const titles = new Set(bundles.map(({ title }) => title));
    const pointers = bundles.flatMap(({ description }) => description.match(/(?:[A-Z]\w+ )*[A-Z]\w+: [A-Z]\w+/g) ?? []);
    expect(pointers).toContain("Job: Update");
    expect(pointers.filter((pointer) => !titles.has(pointer.replace(/^Add /, "")))).toEqual([]);
  });
});

describe("the shipped roles", () => {
  const holders = (type: "project" | "group", permission: string): number[] =>
    [...catalog.roles.values()]
      .filter((role) => role.permissions[type].has(permission))
      .map((role) => role.accessLevel);
  const each = (levels: number[], permissions: string): [string, number[]][] =>
    permissions.split(/\s+/).map((permission) => [permission, levels]);

  it.each([
    ...each(
      [10, 15, 20, 30, 40, 50],
      "read_project read_issue read_label read_member read_release read_snippet create_issue",
    ),
    ...each(
      [15, 20, 30, 40, 50],
      "update_issue read_confidential_issue create_label update_label delete_label read_code read_repository_file",
    ),
    ...each(
      [20, 30, 40, 50],
      "read_job read_job_artifact read_pipeline read_pipeline_schedule create_snippet update_snippet",
    ),
    ...each(
      [30, 40, 50],
      `play_job retry_job cancel_job create_pipeline cancel_pipeline retry_pipeline create_pipeline_schedule
       update_pipeline_schedule delete_pipeline_schedule read_pipeline_schedule_variable create_release create_branch
       create_repository_file update_repository_file delete_repository_file`,
    ),
    ...each(
      [40, 50],
      `delete_job_artifact erase_job read_runner create_runner update_runner delete_runner create_member update_member
       delete_member update_project delete_snippet`,
    ),
    ...each([50], "delete_pipeline"),
    ...each([15, 50], "delete_issue"),
  ])("give %s on a project to levels %j", (permission, levels) => {
    expect(holders("project", permission)).toEqual(levels);
  });

  it.each([
    ...each([10, 15, 20, 30, 40, 50], "read_group read_member"),
    ...each([40, 50], "read_runner create_bitbucket_import"),
    ...each([50], "update_group create_member update_member delete_member create_runner update_runner delete_runner"),
  ])("give %s on a group to levels %j", (permission, levels) => {
    expect(holders("group", permission)).toEqual(levels);
  });

  it.each(["project", "group"] as const)("give an owner every %s permission that needs no admin", (type) => {
    const expected = bundles.filter((bundle) => bundle.boundaries.includes(type) && !bundle.adminOnlyAt.includes(type));
    expect(
      expected.flatMap(({ permissions }) => permissions).filter((name) => !holders(type, name).includes(50)),
    ).toEqual([]);
  });

  it("give the public only harmless reads", () => {
    expect([...catalog.anonymous].join(" ")).toBe(
      "download_code pull_container_image read_branch read_code read_group read_issue read_label read_project " +
        "read_release read_repository read_repository_file read_repository_tag read_snippet read_work_item",
    );
    expect([...catalog.everyone]).toEqual(["read_metadata", "read_topic"]);
  });
});
