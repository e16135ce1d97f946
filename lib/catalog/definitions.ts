import type { ProblemLog } from "./problems";
import type { SourceFile } from "./source";

export interface DefinitionKind {
  readonly base: string;
  /** A file's path below `base`, such as `<resource>/<action>.yml`. It also gives the depth. */
  readonly pattern: string;
  readonly validName: RegExp;
  readonly nameExample: string;
}

export const SNAKE_CASE = /^[a-z][a-z0-9]*(_[a-z0-9]+)*$/;

/** Keeps the names of one kind of file unique, and in step with their paths. */
export class Definitions {
  /** Every name that a file gave or implied, valid or not. A reference to one is not a second problem. */
  readonly mentioned = new Set<string>();
  private readonly files = new Map<string, string>();

  constructor(
    private readonly log: ProblemLog,
    private readonly kind: DefinitionKind,
  ) {}

  /** True when the file now owns `name`. `expected` lists the names that its path allows, the usual one first. */
  claim(file: SourceFile, name: string | undefined, expected: readonly string[]): boolean {
    const { base, pattern, validName, nameExample } = this.kind;
    for (const each of [name, ...expected]) if (each !== undefined) this.mentioned.add(each);

    if (file.folders.length !== pattern.split("/").length - 1) {
      return this.refuse(file, "It is at the wrong depth.", `Move it to ${base}/${pattern}.`);
    }
    if (name === undefined) return false;
    if (!expected.includes(name)) {
      const rename = validName.test(expected[0] ?? "") ? `Set "name: ${expected[0]}", or move` : "Move";
      return this.refuse(file, `The name "${name}" does not match the path.`, `${rename} the file to ${pattern}.`);
    }
    if (!validName.test(name)) {
      const fix = `Use lower-case letters, digits and single underscores, as in ${nameExample}, here and in the path.`;
      return this.refuse(file, `"${name}" is not a valid name.`, fix);
    }
    const other = this.files.get(name);
    if (other) return this.refuse(file, `Duplicate name: ${other} also defines "${name}".`, "Keep one of the two.");
    this.files.set(name, file.path);
    return true;
  }

  private refuse(file: SourceFile, message: string, fix: string): false {
    this.log.unsafe(file.path, message, fix);
    return false;
  }
}
