import { openDatabase } from "@/lib/db/open";
import { createDatabase, startPostgres, TEST_SETTINGS } from "./postgres";

export default async function setup(project) {
  const { url, stop } = await startPostgres(TEST_SETTINGS);
  try {
    const databaseUrl = await createDatabase(url);
    await (await openDatabase({ databaseUrl, dataDir: "" })).close();
    project.provide("postgresUrl", url);
    project.provide("migratedTemplate", new URL(databaseUrl).pathname.slice(1));
  } catch (error) {
    await stop();
    throw error;
  }
  return stop;
}
