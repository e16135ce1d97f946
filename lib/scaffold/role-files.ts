import { groupBy } from "@/lib/catalog/group-by";
import { ROLES_DIR } from "@/lib/catalog/layout";
import { type NewFile, yamlFile } from "@/lib/catalog/new-files";
import { type DraftOperation, ROLES, rawName } from "./draft";
import type { Guesses } from "./guesses";

// Token management goes by level: 40 manages a project's members and tokens, and 50 a group's.
const ABOUT = {
  viewer: { access_level: 20, description: "Reads, except what looks sensitive." },
  editor: { access_level: 30, description: "Also creates and changes things." },
  maintainer: { access_level: 40, description: "Also deletes things." },
  owner: { access_level: 50, description: "Also manages people, secrets, settings and the place itself." },
};

const AUDIENCES = {
  anonymous: "What anyone may do on a place that is not private, with or without a token.",
  everyone: "What every user may do at the instance boundary. Anything else there needs an admin.",
};

export function roleFiles(operations: readonly DraftOperation[], guesses: Guesses): NewFile[] {
  const bounded = operations.filter(({ boundary }) => boundary);
  const lowestRoles = [...groupBy(bounded, rawName)].map(([name, needing]) => ({
    name,
    role: ROLES.findLast((role) => needing.some((operation) => operation.role === role)),
  }));
  const members = ROLES.map((name, i) => {
    const permissions = lowestRoles.flatMap((each) => (each.role === name ? each.name : [])).sort();
    if (bounded.length > 0) guesses.add("roles", `${name}: ${ABOUT[name].description}`);
    if (name === "owner") for (const permission of permissions) guesses.add("owners", permission);
    return yamlFile(`${ROLES_DIR}/${name}.yml`, { name, ...ABOUT[name], inherits_from: ROLES[i - 1], permissions });
  });
  const audiences = Object.entries(AUDIENCES).map(([name, description]) =>
    yamlFile(`${ROLES_DIR}/${name}.yml`, { name, description, permissions: [] }),
  );
  return [...members, ...audiences];
}
