import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import { parseDirectory } from "@/lib/directory/directory-file";
import { importDirectory } from "@/lib/directory/import";
import { lockDirectory } from "@/lib/directory/lock";
import { findPlaces } from "@/lib/directory/places";
import { findUserByLogin } from "@/lib/directory/users";
import type { Actor } from "@/lib/governance/audit";
import { addSampleData } from "./sample-data";

/** `wanted`, or else `wanted-2` and so on: samples never join, or change, something that is already there. */
async function freePath(tx: Database, wanted: string): Promise<string> {
  for (let n = 1; ; n++) {
    const path = n === 1 ? wanted : `${wanted}-${n}`;
    if (!(await findUserByLogin(tx, path)) && (await findPlaces(tx, null, [path])).length === 0) return path;
  }
}

/** What the set-up page offers: a few groups and projects of the admin's, with sample data. */
export async function addSamples(tx: Database, catalog: Catalog, admin: User, actor: Actor): Promise<void> {
  await lockDirectory(tx);
  const acme = await freePath(tx, "acme");
  // The highest role, since a catalog of the user's own need not have one named owner.
  const members = { [admin.username]: Math.max(...catalog.roles.keys()) };
  const directory = parseDirectory({
    groups: [
      // Public, because nothing is more visible than its parent.
      { path: acme, name: "Acme", visibility: "public", members },
      { path: `${acme}/platform`, name: "Platform" },
    ],
    projects: [
      { path: `${acme}/platform/api`, name: "API", description: "A private sample project." },
      { path: `${acme}/platform/web`, name: "Web", description: "Another private sample project." },
      { path: `${acme}/docs`, name: "Docs", description: "A public sample project.", visibility: "public" },
      {
        path: `${acme}/handbook`,
        name: "Handbook",
        description: "An internal sample project.",
        visibility: "internal",
      },
      { path: await freePath(tx, `${admin.username}/notes`), name: "Notes", description: "A personal sample project." },
    ],
  });
  const { places } = await importDirectory(tx, catalog, directory, actor);
  await addSampleData(tx, places, actor.now);
}
