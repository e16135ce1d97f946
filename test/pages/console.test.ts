import { expect, test } from "vitest";
import { apiPath } from "@/components/console/call";

const HERE = "https://tokens.example.com";

test.each([
  ["projects", "/api/v4/projects"],
  [" /projects/acme%2Fapi/jobs?scope=failed ", "/api/v4/projects/acme%2Fapi/jobs?scope=failed"],
  ["/api/v1/catalog", "/api/v1/catalog"],
  [`${HERE}/api/v4/user`, "/api/v4/user"],
])("%s is sent to %s", (typed, path) => {
  expect(apiPath(typed, HERE)).toBe(path);
});

test.each([
  "https://elsewhere.invalid/api/v4/user",
  "//elsewhere.invalid/api/",
  `${HERE}@elsewhere.invalid/api/`,
  "/../../tokens",
  "/api/..//elsewhere.invalid",
])("the token is not sent to %s", (typed) => {
  expect(() => apiPath(typed, HERE)).toThrow("only this server's API");
});
