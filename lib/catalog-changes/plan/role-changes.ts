import { groupBy } from "@/lib/catalog/group-by";
import type { Role } from "@/lib/catalog/types";
import { OWNER_LEVEL } from "@/lib/policy/types";
import { type Comparison, listed, without } from "./comparison";
import type { Change } from "./types";

/** Those who hold a list of raw permissions: a role, perhaps at one type of place, or one of the three audiences. */
interface Shift {
  readonly holder: string;
  readonly raw: string;
}

const everything = ({ permissions }: Role): string[] => [...permissions.project, ...permissions.group];

function onlyIn(first: Role, second: Role, name: string): Shift[] {
  const project = without(first.permissions.project, second.permissions.project);
  const group = without(first.permissions.group, second.permissions.group);
  return [...new Set([...project, ...group])].map((raw) => {
    const where = (!group.includes(raw) && " on projects") || (!project.includes(raw) && " on groups") || "";
    return { holder: name + where, raw };
  });
}

/** Memberships store the level, so that is what makes two roles the same. */
function shifts(from: Comparison["before"], to: Comparison["before"]): Shift[] {
  const members = [...to.roles].flatMap(([level, role]) => {
    const other = from.roles.get(level);
    return other ? onlyIn(role, other, `${role.name} (${level})`) : [];
  });
  const audiences = (["anonymous", "everyone", "bot"] as const).flatMap((holder) =>
    without(to[holder], from[holder]).map((raw) => ({ holder, raw })),
  );
  return [...members, ...audiences];
}

/** Inheritance repeats an edit in every higher role, so permissions that shift for the same holders are one change. */
function grouped(all: readonly Shift[]): { holders: string; raws: string[] }[] {
  const byRaw = [...groupBy(all, ({ raw }) => raw)].map(([raw, own]) => ({
    raw,
    holders: listed(own.map(({ holder }) => holder)),
  }));
  return [...groupBy(byRaw, ({ holders }) => holders)].map(([holders, own]) => ({
    holders,
    raws: own.map(({ raw }) => raw).sort(),
  }));
}

function permissionChanges(comparison: Comparison): Change[] {
  const { before, after, ask, isNew, isGone } = comparison;
  const gain = (holders: string, raws: string[]): Change => ({
    kind: "role_widened",
    subject: holders,
    summary: `Roles gain ${listed(raws)}: ${holders}.`,
    widens: true,
    questions: ask(raws),
  });
  const gains = shifts(before, after);
  const isFresh = ({ holder, raw }: Shift): boolean => isNew(raw) && holder !== "anonymous";
  const widened = grouped(gains.filter((shift) => !isFresh(shift))).map(({ holders, raws }) => gain(holders, raws));
  // A new permission reaches an old fine-grained token only through an old bundle, which is a change of its own.
  const fresh = grouped(gains.filter(isFresh)).map(({ holders, raws }): Change => {
    const scopes = new Set(raws.flatMap(comparison.existingScopesWith));
    if (scopes.size === 0) return { ...gain(holders, raws), widens: false };
    const note = `The permission is new, and legacy tokens with ${[...scopes].join(" or ")} gain it.`;
    return { ...gain(holders, raws), note, safeIf: "unfelt" };
  });
  const narrowed = grouped(shifts(after, before).filter(({ raw }) => !isGone(raw))).map(
    ({ holders, raws }): Change => ({
      kind: "role_narrowed",
      subject: holders,
      summary: `Roles lose ${listed(raws)}: ${holders}.`,
      breaks: true,
      questions: ask(raws),
    }),
  );
  return [...widened, ...fresh, ...narrowed];
}

export function roleChanges(comparison: Comparison): Change[] {
  const { before, after, ask } = comparison;
  const removed = [...before.roles.values()].flatMap((role): Change | [] => {
    const { name, accessLevel } = role;
    const now = after.roles.get(accessLevel);
    if (now?.name === name) return [];
    if (now)
      return { kind: "role_edited", subject: name, summary: `Level ${accessLevel} is now ${now.name}, not ${name}.` };
    return {
      kind: "role_removed",
      subject: name,
      summary: `No role has level ${accessLevel} any more, which was ${name}.`,
      note: "Memberships store the level, so these members and their tokens lose all that the role gave.",
      breaks: true,
      questions: ask(everything(role)),
    };
  });
  const added = [...after.roles.values()]
    .filter(({ accessLevel }) => !before.roles.has(accessLevel))
    .map((role): Change => {
      // Everyone has this level on their personal projects, with no membership.
      const widens = role.accessLevel === OWNER_LEVEL;
      const holding = widens ? `, with ${listed(new Set(everything(role).sort()))}` : "";
      const summary = `The role ${role.name} is added at level ${role.accessLevel}${holding}.`;
      return { kind: "role_added", subject: role.name, summary, widens, questions: ask(everything(role)) };
    });
  return [...removed, ...added, ...permissionChanges(comparison)];
}
