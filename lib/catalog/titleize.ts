/** `project_management` becomes "Project Management", and `ci_cd` "Ci Cd": acronyms need a metadata file. */
export function titleize(key: string): string {
  return key
    .split(/[_\s-]+/)
    .filter((word) => word !== "")
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join(" ");
}
