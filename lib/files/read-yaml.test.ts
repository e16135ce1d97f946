import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { afterAll, describe, expect, it } from "vitest";
import { AppError } from "@/lib/errors/app-error";
import { readYamlFile } from "./read-yaml";

const folder = mkdtempSync(join(tmpdir(), "read-yaml-"));
const path = join(folder, "input.yml");
afterAll(() => rmSync(folder, { recursive: true }));

function read(content: string | Buffer, maxBytes = 1024 * 1024): unknown {
  writeFileSync(path, content);
  return readYamlFile(path, { maxBytes });
}

function refusal(content: string | Buffer): AppError {
  try {
    read(content);
  } catch (error) {
    if (error instanceof AppError) return error;
    throw error;
  }
  throw new Error("The file was accepted.");
}

const TEXT = "name: Zoë 山\nnote: |\n  one\n  two\n";
const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");

describe("readYamlFile", () => {
  it.each<[string, string | Buffer]>([
    ["UTF-8", TEXT],
    ["a byte-order mark", `\uFEFF${TEXT}`],
    ["two byte-order marks", `\uFEFF\uFEFF${TEXT}`],
    ["UTF-16 LE", utf16(`\uFEFF${TEXT}`)],
    ["UTF-16 BE", utf16(`\uFEFF${TEXT}`).swap16()],
    ["UTF-16 LE with no mark", utf16(TEXT)],
    ["UTF-16 BE with no mark", utf16(TEXT).swap16()],
    ["UTF-16 with no mark that opens in Chinese", utf16(`# 一个说明\n${TEXT}`)],
    ["CRLF", TEXT.replaceAll("\n", "\r\n")],
    ["CR", TEXT.replaceAll("\n", "\r")],
    ["comments and document markers", `# about\n---\n${TEXT}---\n`],
    ["JSON indented with tabs", JSON.stringify({ name: "Zoë 山", note: "one\ntwo\n" }, null, "\t")],
  ])("reads %s", (_form, content) => {
    expect(read(content)).toEqual({ name: "Zoë 山", note: "one\ntwo\n" });
  });

  it.each(["", "\uFEFF", " \n\n", "# nothing\n", "---\n"])("finds no document in %j", (content) => {
    expect(read(content)).toBeUndefined();
  });

  it("follows anchors and merges, where a mapping's own key wins", () => {
    expect(read("a: &a { x: 1, y: 2 }\nb: { y: 3, <<: *a }\nc: *a")).toEqual({
      a: { x: 1, y: 2 },
      b: { x: 1, y: 3 },
      c: { x: 1, y: 2 },
    });
  });

  it("allows a large file to merge shared defaults into every entry", () => {
    const users = Array.from({ length: 20_000 }, (_, index) => `  - { <<: *d, username: u${index} }\n`).join("");
    expect(read(`d: &d { admin: false, name: Someone }\nusers:\n${users}`)).toHaveProperty("users.19999.admin", false);
  });

  it("leaves dates and the word no as text", () => {
    expect(read("day: 2030-01-01\nusername: no")).toEqual({ day: "2030-01-01", username: "no" });
  });

  it("keeps __proto__ an ordinary key", () => {
    const document = read("<<: { __proto__: { admin: true } }");
    expect(Object.getPrototypeOf(document)).toBe(Object.prototype);
    expect(Object.keys(document as object)).toEqual(["__proto__"]);
  });

  const nested = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`).join("\n");

  it.each<[string, string | Buffer, RegExp]>([
    ["a duplicate key", "a: 1\nb: 2\na: 3", /line 3.*appears twice/],
    ["a duplicate key in JSON", '{"a": 1, "a": 2}', /line 1.*appears twice/],
    ["a tab", "a:\n\t- b", /line 2.*tab/],
    ["an unquoted colon", "a: 1\nb: use Job: Run", /line 2.*unquoted colon/],
    ["an open quote", 'a: "b', /quote is never closed/],
    ["a code fence", "```yaml\na: 1\n```\n", /line 1.*code fence/],
    ["a merge conflict", "a: 1\n<<<<<<< HEAD\nb: 1\n=======\nb: 2\n>>>>>>> x\n", /line 2.*merge conflict/],
    ["a no-break space", "a: 1\nb:\u00A02\nc: 3\n", /line 2.*no-break space/],
    ["two documents", "a: 1\n---\na: 2", /more than one YAML document/],
    ["a legacy code page", Buffer.from("a: 1\r\nb: Zoë\r\n", "latin1"), /Line 2 is not valid UTF-8.*Save/],
    ["UTF-16 that was cut short", utf16("\uFEFFa: 1").subarray(0, -1), /not valid UTF-16LE/],
    ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), /zero byte/],
    ["a stray zero byte", "name: a rather long value\0\n", /Line 1 has a zero byte/],
    ["aliases that multiply", `a0: &a0 [x]\n${nested}`, /aliases expand/],
    ["one long text repeated by alias", `a: &a ${"x".repeat(50_000)}\nb: [${"*a,".repeat(5000)}]`, /aliases expand/],
    ["an alias inside its own anchor", "a: &a [*a]", /refer to themselves/],
    ["deep nesting", "[".repeat(5000), /nests too deeply/],
    ["a tag for code", "a: !!js/function x", /not a supported tag/],
  ])("refuses %s", (_form, content, message) => {
    const error = refusal(content);
    expect(error.code).toBe("bad_setup");
    expect(error.message).toContain(path);
    expect(error.message).toMatch(message);
  });

  it.each(["*hunter2", "!hunter2", "!hunter2%ff", "!hunter2!x y", '"hunter2', "hunter2: x", "[hunter2", "@hunter2"])(
    "keeps the password %s out of the error and its cause",
    (password) => {
      expect(inspect(refusal(`username: dev\npassword: ${password}\n`), { depth: null })).not.toContain("hunter2");
    },
  );

  it("takes a file of exactly the limit, and names the limit past it", () => {
    expect(read("a: 1".padEnd(4096), 4096)).toEqual({ a: 1 });
    expect(() => read("a: 1".padEnd(4097), 4096)).toThrow(/limit of 4 KiB/);
  });

  it("says when the path is absent or a folder", () => {
    expect(() => readYamlFile(join(folder, "absent.yml"), { maxBytes: 10 })).toThrow(/does not exist/);
    expect(() => readYamlFile(folder, { maxBytes: 10 })).toThrow(/is a folder/);
  });
});
