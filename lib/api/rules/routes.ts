import { approvalsPageRoute } from "@/lib/api/pages/approvals";
import { rulesPageRoute } from "@/lib/api/pages/rules";
import type { Route } from "@/lib/api/route";
import { approvalRoutes } from "./approval-routes";
import { exclusionRoutes } from "./exclusion-routes";
import { restrictionsRoute } from "./restrictions";
import { ruleSettingRoutes } from "./rule-routes";

export const ruleRoutes: readonly Route[] = [
  ...ruleSettingRoutes,
  ...approvalRoutes,
  ...exclusionRoutes,
  restrictionsRoute,
  rulesPageRoute,
  approvalsPageRoute,
];
