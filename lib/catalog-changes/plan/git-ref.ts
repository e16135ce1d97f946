import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { AppError } from "@/lib/errors/app-error";

const MAX_OUTPUT_BYTES = 512 * 1024 * 1024;
const MAX_LINK_DEPTH = 8;
const READ_BY_US = /\.(ya?ml|json)$/i;
// A hook sets these relative to the top folder, and git would misread them from the config folder.
const HOOK_VARIABLES = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX"];

const refuse = (message: string): AppError => new AppError("bad_parameter", message);

/** Undefined when git fails. */
function git(cwd: string, args: readonly string[], input?: string): Buffer | undefined {
  const env = { ...process.env };
  for (const name of HOOK_VARIABLES) delete env[name];
  const { error, status, stdout, stderr } = spawnSync("git", args, { cwd, env, input, maxBuffer: MAX_OUTPUT_BYTES });
  if (error) throw refuse(`git could not be run (${error.message}). Install it, or give --from a folder.`);
  // Such as a checkout that belongs to another user, which git explains better than we could.
  if (status !== 0 && stderr.includes("safe.directory")) throw refuse(stderr.toString().trim());
  return status === 0 ? stdout : undefined;
}

interface GitObject {
  readonly id: string;
  readonly type: string;
  readonly content: Buffer;
}

/** Follows links that stay inside the commit. Null for any other, and for a submodule. */
function readObjects(cwd: string, names: readonly string[]): (GitObject | null)[] {
  const output = git(cwd, ["cat-file", "--batch", "--follow-symlinks"], names.map((name) => `${name}\n`).join(""));
  if (!output) throw refuse("git could not read the files of that commit.");
  let offset = 0;
  return names.map(() => {
    const end = output.indexOf("\n", offset);
    const header = output.toString("utf8", offset, end);
    const [, id, type, size] = /^(?:([0-9a-f]{40,}) (\w+)|symlink|dangling|loop|notdir) (\d+)$/.exec(header) ?? [];
    offset = end + 1 + (size ? Number(size) + 1 : 0);
    return id && type ? { id, type, content: output.subarray(end + 1, offset - 1) } : null;
  });
}

function copyTree(cwd: string, tree: string, from: string, into: string, above: readonly string[]): void {
  const listing = git(cwd, ["ls-tree", "-r", "-z", "--full-tree", tree]);
  if (!listing) throw refuse("git could not list the files of that commit.");
  const entries = [...listing.toString().matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g)].map(
    ([, mode, id = "", path = ""]) => {
      if (/(^|[/\\])\.\.?([/\\]|$)|\n/.test(path))
        throw refuse(`The commit holds the path ${JSON.stringify(path)}, which is not read.`);
      // An empty legacy_scopes/ means something, and git keeps one only by some other file in it.
      mkdirSync(dirname(join(into, path)), { recursive: true });
      return { path, isFile: mode?.startsWith("100"), id };
    },
  );
  const wanted = entries.filter(({ path, isFile }) => !isFile || READ_BY_US.test(path));
  const objects = readObjects(
    cwd,
    wanted.map(({ path, isFile, id }) => (isFile ? id : from + path)),
  );
  for (const [index, { path }] of wanted.entries()) {
    const [object, target] = [objects[index], join(into, path)];
    if (object?.type === "blob") writeFileSync(target, object.content, { flag: "wx" });
    else if (object?.type === "tree" && ![tree, ...above].includes(object.id) && above.length < MAX_LINK_DEPTH)
      copyTree(cwd, object.id, `${from}${path}/`, target, [tree, ...above]);
    // Left out, it could pass for an absent folder, for which defaults stand in. As a broken link, the loader reports it.
    else symlinkSync(".not-in-the-commit", target);
  }
}

/** Copies the config folder as it is at `ref` into a new folder, and returns the commit. The work tree is not touched. */
export function copyFromGit(configDir: string, ref: string, into: string): string {
  const shown = JSON.stringify(ref);
  if (ref === "" || ref.startsWith("-") || /\p{Cc}/u.test(ref))
    throw refuse(`--from ${shown} is neither a folder nor a git ref.`);
  const prefix = git(configDir, ["rev-parse", "--show-prefix"])?.toString().replace(/\n$/, "");
  if (prefix === undefined)
    throw refuse(`--from ${shown} is no folder that holds authz/, and ${configDir} is not in a git repository.`);
  const commit = git(configDir, ["rev-parse", "--verify", "--quiet", `${ref}^{commit}`])
    ?.toString()
    .trim();
  if (!commit || !/^[0-9a-f]+$/.test(commit))
    throw refuse(
      `--from ${shown} is no folder that holds authz/, and no commit in this repository. In a shallow clone, fetch it first.`,
    );
  const [tree] = readObjects(configDir, [`${commit}:${prefix.replace(/\/$/, "")}`]);
  if (tree?.type !== "tree")
    throw refuse(`There is no folder ${prefix} at ${shown}. To compare with another, give --from a copy of it.`);
  mkdirSync(into);
  copyTree(configDir, tree.id, `${commit}:${prefix}`, into, []);
  return commit;
}
