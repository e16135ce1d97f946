import { signInRoutes } from "./pages/sign-in";
import { tokenPageRoutes } from "./pages/tokens";
import { wizardRoutes } from "./pages/wizard";
import { discoveryRoutes } from "./rest/discovery";
import { personalAccessTokenRoutes } from "./rest/personal-access-tokens";
import type { Route } from "./route";

/** The product's own routes, which are served whatever the catalog holds. */
export const managementRoutes: readonly Route[] = [
  ...discoveryRoutes,
  ...personalAccessTokenRoutes,
  ...signInRoutes,
  ...wizardRoutes,
  ...tokenPageRoutes,
];
