import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCatalog } from "@/lib/catalog/load";
import { RUN_JOB, writeConfig } from "@/lib/catalog/test-config";
import { runNew } from "@/lib/cli/catalog-new";
import { readSettings } from "@/lib/server/settings";

const OWN = {
  "authz/roles/guest.yml": "name: guest\ndescription: Role.\naccess_level: 10\npermissions: []\n",
  "authz/legacy_scopes/.keep": "",
  "authz/features/.keep": "",
};

function folder(changes = {}) {
  const config = writeConfig({ ...OWN, ...changes });
  const settings = readSettings({ SCOPEWRIGHT_SAMPLE_API: "off" }, { config });
  const read = (path) => readFileSync(join(config, path), "utf8");
  const contents = () =>
    readdirSync(config, { recursive: true })
      .sort()
      .map((path) => [path, path.endsWith(".yml") && read(path)]);
  return {
    run: (name, options = {}) => runNew(settings, name, options),
    load: () => loadCatalog(config),
    read,
    contents,
  };
}

test("it writes a raw permission, its bundle and their metadata, which load with no problem", () => {
  const { run, load } = folder();
  expect(run("read_tax_entry", { category: "Billing & VAT", boundaries: "group, project" })).toContain(
    "No role has read_tax_entry",
  );
  run("force_delete_tax_entry", {
    permissions: "void_tax_entry,purge_ledger",
    role: "guest",
    description: "Gone: for good.",
  });
  const { catalog, problems } = load();
  expect(problems).toEqual([]);
  expect(catalog.categories[0]).toMatchObject({
    key: "billing_vat",
    name: "Billing & VAT",
    resources: [
      {
        description: "Lets a token force delete and read tax entries.",
        permissions: [
          { title: "Tax Entry: Read", description: "Read tax entries.", boundaries: ["project", "group"] },
          { action: "force_delete", description: "Gone: for good.", permissions: ["void_tax_entry", "purge_ledger"] },
        ],
      },
    ],
  });
  expect([...catalog.roles.get(10).permissions.project]).toEqual(["void_tax_entry", "purge_ledger"]);
});

const HEAD = "# Mine.\nname: run_job\ndescription: Run.\n";
const TAIL = "boundaries: [project]\n";

test.each([
  [
    "permissions:\n  - play_job # first\n  # then\n  - retry_job\n\n",
    "permissions:\n  - play_job # first\n  # then\n  - retry_job\n  - stop_job\n\n",
    "\n",
  ],
  ["permissions:\n- play_job\n", "permissions:\n- play_job\n- stop_job\n", "\r\n"],
  ["permissions: [play_job, ] # few\n", "permissions: [play_job, stop_job] # few\n", "\n"],
])("adding to a bundle that has %j keeps the rest of its file", (before, after, ending) => {
  const saved = (list) => (HEAD + list + TAIL).replaceAll("\n", ending);
  const { run, read } = folder({
    [RUN_JOB]: saved(before),
    "authz/roles/guest.yml": "name: guest\ndescription: Role.\naccess_level: 10",
  });
  expect(run("run_job", { permissions: "stop_job", role: "guest" })).toContain('Tokens that hold "Job: Run" gain');
  expect([read(RUN_JOB), read("authz/roles/guest.yml")]).toEqual([
    saved(after),
    expect.stringMatching(/10\npermissions:\n {2}- stop_job\n$/),
  ]);
});

test.each([
  ["../../read_job", {}, /not a permission's name/],
  ["run_job", {}, /exists already/],
  ["read_widget", {}, /--category.*ci_cd/],
  ["read_widget", { category: "../.." }, /no letter or digit/],
  ["stop_job", { boundaries: "org" }, /--boundaries has "org"/],
  ["stop_job", { role: "boss" }, /no role "boss"/],
  ["edit_job", {}, /Nothing was written.*Use "update"/s],
  ["stop_job", { permissions: "play_job,stop_job" }, /Nothing was written.*also in/s],
  ["run_job", { permissions: "stop_job" }, /not a plain list/],
])("%s with %j is refused, and nothing is left behind", (name, options, message) => {
  const { run, contents } = folder({ [RUN_JOB]: `${HEAD}${TAIL}x-all: &all [play_job]\npermissions: *all\n` });
  const before = contents();
  expect(() => run(name, options)).toThrow(message);
  expect(contents()).toEqual(before);
});
