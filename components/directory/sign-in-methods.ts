import { capitalized, listed } from "@/components/words/phrases";
import type { UserJson } from "@/lib/api/directory/json";

export function signInMethods({ has_password, sso_bound }: UserJson): string {
  const methods = [...(has_password ? ["password"] : []), ...(sso_bound ? ["single sign-on"] : [])];
  return capitalized(listed(methods)) || "No password yet";
}
