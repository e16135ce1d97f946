import type { ProblemLog } from "./problems";
import { titleize } from "./titleize";
import type { Role } from "./types";

export interface DeclaredRole {
  readonly file: string;
  readonly name: string;
  readonly accessLevel: number;
  readonly parents: readonly string[];
  readonly own: Readonly<Record<"project" | "group", readonly string[]>>;
}

/** A role inherits only from lower levels. That rules out cycles, and lets one pass upward resolve them all. */
export function resolveRoles(
  log: ProblemLog,
  declared: readonly DeclaredRole[],
  mentioned: ReadonlySet<string>,
): Map<number, Role> {
  const levels = new Map(declared.map((role) => [role.name, role.accessLevel]));
  const byName = new Map<string, Role>();
  const byLevel = new Map<number, Role>();
  for (const { file, name, accessLevel, parents, own } of declared.toSorted((a, b) => a.accessLevel - b.accessLevel)) {
    const twin = byLevel.get(accessLevel);
    if (twin) {
      log.unsafe(
        file,
        `The role "${twin.name}" also has access level ${accessLevel}.`,
        "Give each role its own level.",
      );
    }
    for (const parent of parents) {
      if (!mentioned.has(parent)) {
        log.unsafe(
          file,
          `It inherits from "${parent}", which is not a membership role.`,
          "Correct the name, or remove it.",
        );
      } else if ((levels.get(parent) ?? 0) >= accessLevel && parent !== twin?.name) {
        log.unsafe(
          file,
          `It inherits from "${parent}", whose access level is not lower: that makes a cycle, or lifts it above its rank.`,
          "Inherit only from roles with a lower access level.",
        );
      }
    }
    const held = (type: "project" | "group"): Set<string> =>
      new Set([...parents.flatMap((parent) => [...(byName.get(parent)?.permissions[type] ?? [])]), ...own[type]]);
    const role = {
      name,
      title: titleize(name),
      accessLevel,
      permissions: { project: held("project"), group: held("group") },
    };
    byName.set(name, role);
    byLevel.set(accessLevel, role);
  }
  return byLevel;
}
