import { expect, it } from "vitest";
import { BUNDLES_DIR, RAW_DIR } from "./layout";
import { type Files, loadWith, RUN_JOB, rawFile, runJob } from "./test-config";
import type { BoundaryType, CatalogProblem, DeclaredOperation } from "./types";

const needs = (permission: string, ...boundaryTypes: BoundaryType[]): DeclaredOperation => ({
  name: "POST /x",
  permissions: ["read_job", permission],
  boundaryTypes,
});
const check = (changes: Files, ...operations: DeclaredOperation[]): CatalogProblem[] =>
  loadWith(changes, { operations }).problems;
const tolerated = (file: string, message: RegExp): object => ({
  file,
  unsafe: false,
  message: expect.stringMatching(message),
});

it("accepts an operation that a bundle reaches, and permissions that nothing uses", () => {
  expect(check(rawFile("spare", "job"), needs("retry_job", "project"))).toEqual([]);
});

it("reports an undefined permission once for all its operations", () => {
  const operations = Array.from({ length: 5 }, () => needs("stop_job", "project"));
  expect(check({}, ...operations)).toMatchObject([tolerated(RAW_DIR, /"stop_job".*POST \/x and 2 more/)]);
});

it.each([
  ["no bundle", { permissions: ["play_job"] }],
  ["only a deprecated bundle", { deprecated: true }],
  ["only a bundle for roles", { available_for: ["role"] }],
])("reports a permission that is in %s", (_where, extra) => {
  expect(check({ [RUN_JOB]: runJob(extra) }, needs("retry_job", "project"))).toMatchObject([
    tolerated(BUNDLES_DIR, /holds "retry_job"/),
  ]);
});

it("needs the bundle to list each of an operation's boundary types", () => {
  const operation = { name: "POST /x", permissions: ["retry_job"], boundaryTypes: ["project", "user"] as const };
  expect(check({}, operation)).toMatchObject([tolerated(RUN_JOB, /lacks user.*POST \/x/)]);
});

it.each([
  ["unreadable", "name: ["],
  ["has an unknown boundary", runJob({ boundaries: ["projects"] })],
  ["misspells the permission", runJob({ permissions: ["retry_jb"] })],
])("adds nothing when the bundle is already at fault: %s", (_fault, content) => {
  expect(check({ [RUN_JOB]: content }, needs("retry_job", "project"))).toMatchObject([{ file: RUN_JOB, unsafe: true }]);
});
