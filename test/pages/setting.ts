import { settingOf } from "@/components/wizard/draft";
import { catalogView } from "@/lib/api/pages/catalog-view";
import { botLevels } from "@/lib/directory/bots";
import { readSafeConfiguration } from "@/lib/server/configuration";
import { readSettings } from "@/lib/server/settings";

const { catalog, ...served } = readSafeConfiguration(readSettings({}));

export const view = catalogView(catalog, served);
export const facts = {
  username: "dev",
  admin: false,
  accessLevelsHeld: [20],
  botLevels: {
    group: botLevels(catalog, { admin: false }, "group"),
    project: botLevels(catalog, { admin: false }, "project"),
  },
  now: "2030-06-15T23:59:00Z",
  maxLifetimeDays: 365,
  rules: [],
  fineGrained: { personal: true, group: true, project: true },
  legacyScopes: { personal: [], group: [], project: [] },
};
export const setting = settingOf(view, facts);

export const place = (id, type, fullPath, more) => ({
  id,
  type,
  fullPath,
  visibility: "private",
  accessLevel: 20,
  ...more,
});
