import type { ProblemLog } from "./problems";
import type { RawPermissions } from "./raw-permissions";

/** Narrows the raw permissions that a file lists to those that exist. */
export type KeepDefined = (file: string, names: readonly string[]) => string[];

/** For the default files, which are written for another catalog and so are expected to name more. */
export function keepDefinedSilently(raw: RawPermissions): KeepDefined {
  return (_file, names) => names.filter((name) => raw.byName.has(name));
}

/** Leaving a name out of a grant narrows it. Leaving one out of a restriction widens access, and is unsafe. */
export function keepDefinedOrReport(
  log: ProblemLog,
  raw: RawPermissions,
  bundleNames: ReadonlySet<string>,
  severity: "tolerated" | "unsafe" = "tolerated",
): KeepDefined {
  return (file, names) => {
    for (const name of names.filter((each) => !raw.mentioned.has(each))) {
      const fix = bundleNames.has(name)
        ? "That is an assignable permission: list the raw permissions that it holds instead."
        : "Correct the name, or remove it.";
      const outcome = severity === "tolerated" ? ", and is left out" : "";
      log[severity](file, `The raw permission "${name}" is not defined${outcome}.`, fix);
    }
    return keepDefinedSilently(raw)(file, names);
  };
}
