import { startPostgres } from "./postgres";

export default async function setup(project) {
  const { url, stop } = await startPostgres();
  project.provide("postgresUrl", url);
  return stop;
}
