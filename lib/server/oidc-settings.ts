import { z } from "zod";
import { isProtectedUrl, type OidcSettings } from "@/lib/directory/oidc-client";

export const oidcEnvironment = z.object({
  SCOPEWRIGHT_OIDC_ISSUER: z
    .string()
    .refine(
      (text) => isProtectedUrl(text) && !/[?#@]|\/\.well-known\//.test(text),
      "must be the provider's issuer, such as https://id.example.com/realms/staff (http only on this machine)",
    )
    .optional(),
  SCOPEWRIGHT_OIDC_CLIENT_ID: z.string().optional(),
  SCOPEWRIGHT_OIDC_CLIENT_SECRET: z.string().optional(),
  SCOPEWRIGHT_OIDC_NAME: z.string().max(40, "must be at most 40 characters long").default("single sign-on"),
});

const NEEDED = [
  "SCOPEWRIGHT_OIDC_ISSUER",
  "SCOPEWRIGHT_OIDC_CLIENT_ID",
  "SCOPEWRIGHT_OIDC_CLIENT_SECRET",
  "SCOPEWRIGHT_PUBLIC_URL",
];

/** Half a set-up is an error, since it would silently leave single sign-on off. */
export function missingForOidc(given: Readonly<Record<string, unknown>>): string[] {
  if (!Object.keys(oidcEnvironment.shape).some((name) => name in given)) return [];
  return NEEDED.filter((name) => !(name in given)).map((name) => `${name} is needed for single sign-on`);
}

export function oidcSettings({
  SCOPEWRIGHT_OIDC_ISSUER: issuer,
  SCOPEWRIGHT_OIDC_CLIENT_ID: clientId,
  SCOPEWRIGHT_OIDC_CLIENT_SECRET: clientSecret,
  SCOPEWRIGHT_OIDC_NAME: name,
}: z.output<typeof oidcEnvironment>): OidcSettings | undefined {
  return issuer && clientId && clientSecret ? { issuer, clientId, clientSecret, name } : undefined;
}
