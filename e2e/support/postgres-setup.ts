import { startPostgres, TEST_SETTINGS } from "../../test/support/postgres";

export default async function setup() {
  const { url, stop } = await startPostgres(TEST_SETTINGS);
  // Workers inherit it.
  process.env.E2E_POSTGRES_URL = url;
  return stop;
}
