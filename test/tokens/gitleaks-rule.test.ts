import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readSettings } from "@/lib/server/settings";
import { generateSecret } from "@/lib/tokens/secret";

const rule = readFileSync(new URL("../../contrib/gitleaks.toml", import.meta.url), "utf8");
const regex = new RegExp(rule.match(/^regex = '''(.+)'''$/m)[1], "g");
const foundIn = (text) => [...text.matchAll(regex)].map((match) => match[1]);
const { tokenPrefix } = readSettings({});
const secret = generateSecret(tokenPrefix);

test("finds generated secrets, the lowest and the highest included", () => {
  const secrets = [Buffer.alloc(32), Buffer.alloc(32, 255), ...Array(1000)].map((entropy) =>
    generateSecret(tokenPrefix, entropy),
  );
  expect(foundIn(secrets.join("\n"))).toEqual(secrets);
  expect(rule).toContain(`keywords = ["${tokenPrefix}"]`);
});

test.each(['TOKEN="@"', "https://git:@@host/a.git", "?private_token=@&page=2", "token%3D@%26", "a\\n@\r\n", "_@_"])(
  "finds one in %j",
  (text) => {
    expect(foundIn(text.replace("@", secret))).toEqual([secret]);
  },
);

test.each([
  ["cut short", secret.slice(0, -1)],
  ["too long", `${secret}0`],
  ["with another prefix", generateSecret("glpat-")],
  ["broken by a hyphen", `${secret.slice(0, 20)}-${secret.slice(21)}`],
  ["masked", `${tokenPrefix}${"*".repeat(45)}${secret.slice(-4)}`],
])("passes over one that is %s", (_title, text) => {
  expect(foundIn(text)).toEqual([]);
});
