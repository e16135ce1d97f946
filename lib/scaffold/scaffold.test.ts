import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { matchRequest } from "@/lib/catalog/apis/match";
import { loadCatalog } from "@/lib/catalog/load";
import { writeFiles } from "@/lib/catalog/write-files";
import { rawName } from "./draft";
import { readDocument } from "./references";
import { scaffold } from "./scaffold";

const reserved = new Set(["create_member", "read_project"]);

function folder() {
  const root = mkdtempSync(join(tmpdir(), "scaffold-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  return root;
}

/** A description with these operations, each as "METHOD /path". */
function described(requests, extra = {}) {
  const paths = {};
  for (const [, method, path] of requests.map((each) => /^(\w+) (.*)$/s.exec(each)))
    paths[path] = { ...paths[path], [method.toLowerCase()]: {} };
  return { openapi: "3.0.3", info: { title: "Shop API" }, paths, ...extra };
}

const draft = (document, options = {}, file = "shop.yml") => scaffold(file, document, { reserved, ...options });

/** Writes and loads the draft, which must have no problem at all. */
function loaded(...args) {
  const [result, root] = [draft(...args), folder()];
  writeFiles(root, result.files);
  const { catalog, problems } = loadCatalog(root);
  expect(problems).toEqual([]);
  const ask = (request) => matchRequest(catalog.apis.get(result.api), ...request.split(" "));
  return { ...result, catalog, ask };
}

test.each([
  ["GET /orgs/{org}", "read_organization", "viewer"],
  ["POST /orgs/{org}", "update_organization", "owner"],
  ["POST /orgs/{org}/lineItems", "create_line_item", "editor"],
  ["GET /orgs/{org}/people/{id}.json", "read_person", "viewer"],
  ["DELETE /orgs/{org}/statuses/{id}", "delete_status", "maintainer"],
  ["GET /orgs/{org}/data", "read_data", "viewer"],
  ["POST /orgs/{org}/invoices/{id}/send", "send_invoice", "editor"],
  ["POST /orgs/{org}/invoices/{id}:void", "void_invoice", "editor"],
  ["GET /orgs/{org}/jobs/{id}/cancel", "cancel_job", "editor"],
  ["GET /orgs/{org}/jobs/{id}/run-now", "run_job", "editor"],
  ["GET /orgs/{org}/jobs/cancelAll", "cancel_job", "editor"],
  ["GET /orgs/{org}/merge-requests", "read_merge_request", "viewer"],
  ["GET /orgs/{org}/jobs/{id}/delete", "delete_job", "maintainer"],
  ["DELETE /orgs/{org}/jobs/{id}/lock", "delete_job_lock", "maintainer"],
  ["GET /orgs/{org}/pets/findByStatus", "read_pet", "viewer"],
  ["POST /orgs/{org}/pets/search", "search_pet", "editor"],
  ["POST /orgs/{org}/pets/{id}/uploadImage", "upload_pet_image", "editor"],
  ["GET /orgs/{org}/post/{id}", "read_post", "viewer"],
  ["POST /orgs/{org}/deploy-keys", "create_deploy_key", "owner"],
  ["GET /orgs/{org}/jobs/{id}/logs/secrets", "read_job_log_secret", "owner"],
  ["POST /orgs/{org}/members", "create_shop_member", "owner"],
  ["POST /api/v2/chat.postMessage", "create_chat_message", "editor"],
])("%s needs %s, from the %s up", (request, permission, role) => {
  const [operation] = draft(described([request])).operations;
  expect([rawName(operation), operation.role]).toEqual([permission, role]);
});

test.each([
  ["get", "/jobs/{id}/send-email", {}, true],
  ["get", "/jobs/{id}/force-delete", {}, true],
  ["get", "/jobs/cancel/{id}", {}, true],
  ["get", "/jobs/{id}/markRead", {}, true],
  ["get", "/jobs/getOrCreate", {}, true],
  ["get", "/jobs?action=purge", {}, true],
  ["head", "/jobs/{id}/restart/status", {}, true],
  ["get", "/jobs/{id}/now", { operationId: "jobs_runJob" }, true],
  ["get", "/jobs/{id}/now", { summary: "Restarts the job" }, true],
  ["get", "/jobs/{id}/runs", { operationId: "listRuns", summary: "List the runs to retry" }, false],
  ["get", "/jobs/{id}", { operationId: "getJobRun" }, false],
])("%s %s %j is drafted as a read, and flagged: %s", (method, path, operation, isFlagged) => {
  const { operations, guesses } = draft({
    ...described([]),
    paths: { [`/orgs/{org}${path}`]: { [method]: operation } },
  });
  expect([operations[0].action, guesses.of("doubtful_reads").length > 0]).toEqual(["read", isFlagged]);
});

describe("boundaries", () => {
  test.each([
    ["/orgs/{org}/workspaces/{workspace}/notes", "project path org/workspace"],
    ["/orgs/{org}/workspaces/{workspaceId}/notes", "project external_id workspaceId"],
    ["/orgs/{org_id}/workspaces/{slug}/notes", "project external_id org_id/slug"],
    ["/repos/{owner}/{repo}/issues", "project path owner/repo"],
    ["/projects/{slug}/notes", "project external_id slug"],
    ["/v1/{tenant}/notes", "group path tenant"],
    ["/clinics/{id}/patients/{patient}", "project external_id id"],
    ["/users/{name}/projects/{id}", undefined],
    ["/pets/{id}", undefined],
  ])("%s is on the %s", (path, expected) => {
    const [{ boundary }] = draft(described([`GET ${path}`])).operations;
    expect(boundary && `${boundary.type} ${boundary.by} ${boundary.params.join("/")}`).toBe(expected);
  });

  test("the user may name the collections, and a name that is in no path is refused", () => {
    const document = described(["GET /schools/{school}/classes/{class}/marks", "GET /teams/{team}"]);
    const { catalog, ask } = loaded(document, { group: "schools", project: "classes" });
    expect(ask("GET /schools/north/classes/7b/marks").boundary).toEqual({
      type: "project",
      by: "path",
      value: "north/7b",
    });
    expect(catalog.site.words.project).toEqual({ singular: "class", plural: "classes", article: "a" });
    expect(() => draft(document, { project: "marks" })).toThrow("--project is marks, but no path has");
  });

  test("nothing is open, every user's or a list by guess, and each such case is pointed out", () => {
    const document = described(["GET /health", "GET /me", "GET /orgs", "GET /orgs/{org}/notes", "GET /notes"], {
      security: [],
    });
    const { catalog, guesses } = loaded(document);
    const { operations } = catalog.apis.get("shop");
    expect(operations.map(({ boundaryTypes }) => boundaryTypes.join())).toEqual([
      "instance",
      "instance",
      "instance",
      "group",
      "instance",
    ]);
    expect(operations.filter(({ skip, eachRow }) => skip || eachRow)).toEqual([]);
    expect([...catalog.anonymous, ...catalog.everyone, ...catalog.bot]).toEqual([]);
    expect([guesses.of("open").length, guesses.of("own_account"), guesses.of("lists")]).toEqual([
      5,
      ["GET /me"],
      ["GET /orgs"],
    ]);
  });

  test("paths that no request tells apart need the permissions of both, on the instance if they disagree", () => {
    const { ask } = loaded(
      described(["GET /{org}/notes", "GET /{author}/notes/", "GET /orgs/{a}/Notes", "GET /orgs/{b}/notes"]),
    );
    expect(ask("GET /acme/notes").boundary).toEqual({ type: "instance" });
    expect(ask("GET /orgs/acme/notes").boundary).toMatchObject({ type: "group", value: "acme" });
  });
});

describe("reading", () => {
  test.each([
    [{ swagger: 2, openapi: undefined, basePath: "/v2/" }, "/v2"],
    [{ servers: [{ url: "{scheme}://{host}/{base}", variables: { base: { default: "api/v1" } } }] }, "/api/v1"],
    [{ servers: [{ url: "localhost:8080/v3" }, { url: "/other" }] }, "/v3"],
    [{ servers: [{ url: "./v4" }] }, "/v4"],
    [{ servers: [{ url: "https://example.com" }] }, ""],
  ])("%j puts the API below '%s'", (extra, base) => {
    expect(draft(described(["GET /notes"], extra)).operations[0].basePath).toBe(base);
  });

  test("references are followed in the file and its folder; any other path is kept for admins", () => {
    const root = folder();
    mkdirSync(join(root, "api"));
    writeFileSync(join(root, "outside.yml"), "get: {}");
    writeFileSync(join(root, "api/notes.yml"), "parameters: [{ $ref: 'shop.json#/components/org' }]\nget: {}");
    const document = {
      ...described(["GET /orgs/{org}/{thing}"]),
      components: {
        org: { name: "org", in: "path", schema: { $ref: "#/components/a~1b" } },
        "a/b": { type: "integer" },
      },
    };
    const references = {
      notes: "./notes.yml",
      remote: "https://example.invalid/a.yml",
      outside: "../outside.yml",
      loop: "#/paths/~1orgs~1{org}~1loop",
    };
    for (const [name, $ref] of Object.entries(references)) document.paths[`/orgs/{org}/${name}`] = { $ref };
    const file = join(root, "api/shop.json");
    writeFileSync(file, `\uFEFF${JSON.stringify(document, null, "\t")}`);

    const { ask, guesses } = loaded(readDocument(file), {}, file);
    expect(ask("GET /orgs/7/notes").boundary).toEqual({ type: "group", by: "external_id", value: "7" });
    expect(guesses.of("unread")).toHaveLength(3);
    for (const name of ["remote", "outside", "loop"])
      expect(ask(`GET /orgs/7/${name}`).boundary).toEqual({ type: "instance" });
  });

  test.each([
    [undefined, "is no OpenAPI description"],
    [{ swaggerVersion: "1.2" }, "has version 1.2"],
    [{ openapi: "3.1.0", webhooks: {} }, 'has no operations under "paths"'],
    [described(["GET /a b"]), "No operation can be declared"],
  ])("%j is refused", (document, message) => expect(() => draft(document)).toThrow(message));
});

test("a large API is split into files that load as one", () => {
  const { files, catalog } = loaded(
    described(Array.from({ length: 900 }, (_, i) => `GET /orgs/{org}/${i}-{id}/notes`)),
  );
  expect(files.filter(({ path }) => path.startsWith("apis/shop/")).length).toBeGreaterThan(1);
  expect(catalog.apis.get("shop").operations).toHaveLength(900);
});

test("whatever the paths, the draft is valid, and only a safe method needs no more than to read", () => {
  const segment = fc.constantFrom(
    ...`orgs projects members Members {org} {id} {id}.json {a}...{b} {+rest} :key {pet%id} list edit manage admin view
        read metadata news series 2fa 订单 café __proto__ constructor a.b.c x;y x?mode=1 x#two sheep aliases`.split(
      /\s+/,
    ),
    "",
  );
  const request = fc.tuple(
    fc.constantFrom("GET", "HEAD", "POST", "PUT", "DELETE"),
    fc.array(segment, { maxLength: 4 }),
  );
  fc.assert(
    fc.property(fc.array(request, { minLength: 25, maxLength: 25 }), (requests) => {
      const { catalog } = loaded(described(requests.map(([method, path]) => `${method} /${path.join("/")}`)));
      const writes = catalog.apis.get("shop").operations.filter(({ method }) => !["GET", "HEAD"].includes(method));
      expect(writes.filter(({ permissions }) => permissions.some((name) => name.startsWith("read_")))).toEqual([]);
      expect([...catalog.raw.keys(), ...catalog.assignable.keys()].filter((name) => reserved.has(name))).toEqual([]);
    }),
    { seed: 8, numRuns: 12, endOnFailure: true },
  );
});
