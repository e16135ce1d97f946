import type { AssignablePermission, Catalog } from "@/lib/catalog/types";
import { AppError } from "@/lib/errors/app-error";

export const refuse = (message: string): AppError => new AppError("bad_parameter", `${message} Nothing was written.`);

/**
 * Which of the old bundle's raw permissions each new name takes. A name takes what it is given; else what it holds, if
 * it exists; else the raw permission of the same name. The rest go to the one name that is left.
 */
export function shareOut(
  catalog: Catalog,
  old: AssignablePermission,
  to: readonly string[],
  given: ReadonlyMap<string, readonly string[]>,
): Map<string, readonly string[]> {
  const holds = `${old.name} holds ${old.permissions.join(", ")}.`;
  const shares = new Map<string, readonly string[]>();
  for (const [name, permissions] of given) {
    const stranger = permissions.find((raw) => !old.permissions.includes(raw));
    if (!to.includes(name)) throw refuse(`--give names ${name}, which is not one of the new names.`);
    if (stranger !== undefined) throw refuse(`--give has ${stranger}, which would widen tokens: ${holds}`);
    if (catalog.assignable.has(name)) throw refuse(`--give names ${name}, which exists, and keeps what its file says.`);
    shares.set(name, permissions);
  }
  const left = (): string[] => old.permissions.filter((raw) => ![...shares.values()].flat().includes(raw));
  const open = (): string[] => to.filter((name) => !shares.has(name));
  for (const name of open().filter((each) => each !== old.name)) {
    const existing = catalog.assignable.get(name);
    if (existing) shares.set(name, existing.permissions);
  }
  const namesakes = open().filter((name) => name !== old.name && left().includes(name));
  if (open().length > 1) for (const name of namesakes) shares.set(name, [name]);

  const [last, ...others] = open();
  const how = (name = to[0]): string => `Say which name takes what, as in --give ${name}=${left()[0] ?? "RAW"}.`;
  if (last !== undefined && left().length === 0) throw refuse(`No raw permission is left for ${last}: ${holds}`);
  if (others.length > 0) throw refuse(`${holds} ${how(open().find((name) => name !== old.name))}`);
  if (last !== undefined) shares.set(last, left());
  if (left().length > 0) throw refuse(`No new name takes ${left().join(", ")}, which tokens would lose. ${how()}`);

  const twice = [...shares.values()].flat().find((raw, i, all) => all.indexOf(raw) !== i);
  if (twice !== undefined) throw refuse(`${twice} would be in two of the new names.`);
  return shares;
}
