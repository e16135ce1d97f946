import type { Allowance } from "./allowance";
import { MAX_VALUE_LENGTH } from "./limits";

const ASSIGNMENT = /^(?:export |set |local |readonly )?"?(?:\$(?:env:)?(\w{1,60}) ?= ?|(\w{1,60})=)(.*)$/i;
const USE = /\$\{(\w{1,60})\}|\$(?:env:)?(\w{1,60})|%(\w{1,60})%/g;
const SECRET_NAME = /token|secret|pass|key|auth|cookie|session/i;

/** What a pasted script sets before it calls: `PROJECT=42`. */
export class ScriptVariables {
  readonly #values = new Map<string, string>();

  constructor(readonly repeats: Allowance) {}

  /** False when the line is no assignment. A value that is computed, or is a secret, stays a variable. */
  learn(line: string): boolean {
    const [, powerShellName, shellName, written = ""] = line.match(ASSIGNMENT) ?? [];
    const name = powerShellName ?? shellName;
    if (!name) return false;
    const [, , quoted, bare] = written.match(/^(?:(["'])([^"']*)\1|([^\s"']*)"?);?(?:\s+#.*)?$/) ?? [];
    const value = this.fill(quoted ?? bare ?? "");
    if (value === "" || value.length > MAX_VALUE_LENGTH || /[(`]/.test(value) || SECRET_NAME.test(name))
      this.#values.delete(name);
    else this.#values.set(name, value);
    return quoted !== undefined || bare !== undefined || powerShellName !== undefined;
  }

  fill(text: string): string {
    if (this.#values.size === 0) return text;
    return text.replace(USE, (whole, a?: string, b?: string, c?: string) => {
      const value = this.#values.get(a ?? b ?? c ?? "");
      return value !== undefined && this.repeats.take(value.length) ? value : whole;
    });
  }
}
