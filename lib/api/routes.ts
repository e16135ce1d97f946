import { callPageRoutes } from "./calls/page-routes";
import { callRoutes } from "./calls/routes";
import { catalogAdminRoutes } from "./catalog-admin/routes";
import { directoryRoutes } from "./directory/routes";
import { boundariesRoute } from "./gateway/boundaries";
import { checkRoute } from "./gateway/check";
import { noticeRoutes } from "./notices/routes";
import { navigationRoute } from "./pages/navigation";
import { signInRoutes } from "./pages/sign-in";
import { tokenPageRoutes } from "./pages/tokens";
import { wizardRoutes } from "./pages/wizard";
import { associationsRoute } from "./rest/associations";
import { bySecretRoutes } from "./rest/by-secret";
import { discoveryRoutes } from "./rest/discovery";
import { instanceSettingsRoutes } from "./rest/instance-settings";
import { personalAccessTokenRoutes } from "./rest/personal-access-tokens";
import { resourceAccessTokenRoutes } from "./rest/resource-access-tokens";
import { tokenChangeRoutes } from "./rest/token-changes";
import { reviewRoutes } from "./review/routes";
import type { Route } from "./route";
import { ruleRoutes } from "./rules/routes";
import { usageRoutes } from "./usage/routes";

/** The product's own routes, which are served whatever the catalog holds. */
export const managementRoutes: readonly Route[] = [
  ...discoveryRoutes,
  ...personalAccessTokenRoutes,
  ...tokenChangeRoutes,
  associationsRoute,
  ...resourceAccessTokenRoutes,
  ...bySecretRoutes,
  ...instanceSettingsRoutes,
  ...catalogAdminRoutes,
  checkRoute,
  boundariesRoute,
  ...callRoutes,
  ...noticeRoutes,
  ...directoryRoutes,
  ...reviewRoutes,
  ...ruleRoutes,
  ...usageRoutes,
  ...signInRoutes,
  navigationRoute,
  ...wizardRoutes,
  ...callPageRoutes,
  ...tokenPageRoutes,
];
