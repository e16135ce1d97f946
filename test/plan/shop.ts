import { Writable } from "node:stream";
import { bundle, JOB, RUN_JOB, rawFile, roleFile, runJob } from "@/lib/catalog/test-config";
import { runPlan } from "@/lib/cli/catalog-plan";

const BOTH = { boundaries: ["project", "group"] };

export const named = (name, permission, boundary_type) => ({
  kind: "job",
  name,
  permissions: [permission],
  boundary_type,
});
export const OPERATIONS = {
  play: named("play", "play_job", "project"),
  retry: named("retry", "retry_job", "project"),
  erase: named("erase", "erase_job", "project"),
  show: named("show", "read_job", "project"),
  list: named("list", "read_job", "group"),
};
export const apiWith = (changes = {}) => ({
  "apis/ci.yml": { name: "ci", operations: Object.values({ ...OPERATIONS, ...changes }) },
});
export const developerWith = (...permissions) => roleFile("developer", 30, { permissions });

/** Laid over the small test catalog: an outside API, and roles and scopes of its own. */
export const SHOP = {
  ...rawFile("erase", "job"),
  [`${JOB}/read.yml`]: bundle("read_job", ["read_job"], BOTH),
  [RUN_JOB]: runJob(),
  ...apiWith(),
  ...roleFile("guest", 10),
  ...developerWith("read_job", "play_job", "retry_job", "erase_job"),
  ...roleFile("owner", 50, { inherits_from: "developer" }),
  "authz/legacy_scopes/api.yml": { name: "api", description: "All.", permissions: "all" },
  "authz/features/.keep": "",
};

/** Runs the command in this process. */
export async function plan(settings, options, now = new Date()) {
  let text = "";
  const output = new Writable({
    write(chunk, _encoding, done) {
      text += chunk;
      done();
    },
  });
  const result = await runPlan(settings, options, output, now);
  return options.json ? JSON.parse(text) : { ...result, text };
}

export const classes = ({ changes }) => changes.map((change) => `${change.class} ${change.kind} ${change.subject}`);
