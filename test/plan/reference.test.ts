import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeConfig } from "@/lib/catalog/test-config";
import { generatedDocs } from "@/lib/cli/catalog-docs";
import { refresh } from "@/lib/cli/generated";
import { readSettings } from "@/lib/server/settings";
import { scratchFolder } from "@/test/support/scratch";
import { apiWith, named, SHOP } from "./shop";

function documented(changes = {}) {
  const [config, out] = [writeConfig({ ...SHOP, ...changes }), scratchFolder()];
  const run = (options = {}) => refresh(generatedDocs(readSettings({}, { config }), out), options);
  run();
  return { config, out, run, page: (name) => readFileSync(join(out, name), "utf8") };
}

test("each API's page lists its operations under the permission that a token needs", () => {
  const { page } = documented(
    apiWith({
      both: {
        ...named("a|`b", "read_job", "project"),
        permissions: ["read_job", "play_job"],
        summary: "<b>x</b> | [y](z)\nw",
      },
      ping: { kind: "job", name: "ping", skip: { callers: "anyone", because: "It tells nothing." } },
    }),
  );
  expect(page("rest.md")).toContain("| Run | `run_job` | Project | POST | `/api/v4/projects/:id/jobs/:job_id/retry` |");
  expect(page("rest.md")).not.toContain("/api/v1/pages/");
  expect(page("graphql.md")).toMatch(
    /## Ci Cd\n\n### Job\n\nJobs\.\n\n.*\| Run \| `run_job` \| Project \| Mutation \| `jobRetry` \|/s,
  );
  const rows = page("api-ci.md").split("\n");
  expect(rows).toContain(
    "| Read | `read_job` | Project | Job | `` a\\|`b `` | \\<b\\>x\\</b\\> \\| \\[y\\](z) w. Also needs `run_job` |",
  );
  expect(rows).toContain("| Job | `ping` | Anyone | It tells nothing. |");
  expect(page("api-ci.md")).toMatch(/## Closed to new fine-grained tokens.*`erase` \| `erase_job` \|/s);
});

test("the check fails when a page is stale or left over, and writing never replaces a page of someone's own", () => {
  const { config, out, run, page } = documented();
  writeFileSync(join(out, "rest.md"), page("rest.md").replaceAll("\n", "\r\n"));
  writeFileSync(join(out, "api-mine.md"), "Mine.");
  expect(run({ check: true })).toBe("Everything is up to date.");
  rmSync(join(config, "apis"), { recursive: true });
  expect(() => run({ check: true })).toThrow(/stale.*README.md.*api-ci.md/s);
  run();
  expect(readdirSync(out).sort()).toEqual(["README.md", "api-mine.md", "graphql.md", "rest.md"]);
  writeFileSync(join(out, "README.md"), "Mine.");
  expect(run).toThrow(/was not written by this command/);
});
