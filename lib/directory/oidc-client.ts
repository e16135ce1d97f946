import { authorizationCodeRequest, createAuthorizationURL, validateToken } from "better-auth/oauth2";
import { z } from "zod";

export interface OidcSettings {
  readonly issuer: string;
  readonly clientId: string;
  readonly clientSecret: string;
  /** What the sign-in page calls the provider. */
  readonly name: string;
}

/** The one-time values of one sign-in, known only to the browser that began it. */
export interface Flow {
  readonly redirectUri: string;
  readonly state: string;
  readonly nonce: string;
  readonly codeVerifier: string;
}

export interface Identity {
  readonly issuer: string;
  readonly subject: string;
  /** Null unless the provider vouches for it. */
  readonly verifiedEmail: string | null;
}

export interface OidcClient {
  readonly name: string;
  authorizationUrl(flow: Flow): Promise<string>;
  identify(flow: Flow, reply: { readonly code: string; readonly iss?: string }): Promise<Identity>;
}

const TIMEOUT_MS = 10_000;
const DISCOVERY_MS = 10 * 60 * 1000;
const CLOCK_TOLERANCE_SECONDS = 30;
const ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"];

/** Codes, secrets and signing keys cross no network in the clear. */
export function isProtectedUrl(text: string): boolean {
  const url = URL.parse(text);
  return (
    url?.protocol === "https:" || (url?.protocol === "http:" && /^(localhost|127\.0\.0\.1|\[::1\])$/.test(url.hostname))
  );
}

const endpoint = z.string().refine(isProtectedUrl, "must be an https address");
const discovery = z.object({
  issuer: z.string(),
  authorization_endpoint: endpoint,
  token_endpoint: endpoint,
  jwks_uri: endpoint,
  userinfo_endpoint: endpoint.optional(),
  token_endpoint_auth_methods_supported: z.array(z.string()).default(["client_secret_basic"]),
});
const tokenReply = z.object({ id_token: z.string(), access_token: z.string() });
const profile = z.object({
  sub: z.string().regex(/^[ -~]{1,255}$/),
  email: z.string().nullish(),
  email_verified: z.unknown().optional(),
});

async function fetchJson(url: string, init: RequestInit = {}): Promise<unknown> {
  const response = await fetch(url, { ...init, redirect: "error", signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(
    (cause: unknown) => Promise.reject(new Error(`${url} cannot be reached, or redirects.`, { cause })),
  );
  if (response.ok) return response.json();
  const refusal = z.object({ error: z.string().max(100) }).safeParse(await response.json().catch(() => null));
  throw new Error(`${url} answered ${response.status} ${refusal.data?.error ?? ""}`);
}

/**
 * The authorization code flow, from better-auth's protocol functions. Its generic OAuth plugin is not used: that links
 * any number of subjects to one address, keeps the provider's tokens, and cannot share a transaction with the audit log.
 */
export function oidcClient({ issuer, clientId, clientSecret, name }: OidcSettings): OidcClient {
  const options = { clientId, clientSecret };
  let known: { at: number; provider: z.output<typeof discovery> } | undefined;

  // Not at start: a provider that is down must not keep tokens and passwords from working.
  async function discover(): Promise<z.output<typeof discovery>> {
    if (known && performance.now() - known.at < DISCOVERY_MS) return known.provider;
    const provider = discovery.parse(await fetchJson(`${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`));
    if (provider.issuer !== issuer) throw new Error(`The provider calls itself ${provider.issuer}, not ${issuer}.`);
    known = { at: performance.now(), provider };
    return provider;
  }

  return {
    name,

    async authorizationUrl({ redirectUri, ...oneTime }) {
      const authorizationEndpoint = (await discover()).authorization_endpoint;
      const request = {
        id: "oidc",
        options,
        authorizationEndpoint,
        redirectURI: redirectUri,
        scopes: ["openid", "email"],
      };
      return (await createAuthorizationURL({ ...request, ...oneTime })).href;
    },

    async identify({ redirectUri, nonce, codeVerifier }, { code, iss = issuer }) {
      if (iss !== issuer) throw new Error("The code came from another issuer.");
      const provider = await discover();
      const request = await authorizationCodeRequest({
        code,
        codeVerifier,
        redirectURI: redirectUri,
        options,
        authentication: provider.token_endpoint_auth_methods_supported.includes("client_secret_basic")
          ? "basic"
          : "post",
      });
      const tokens = tokenReply.parse(await fetchJson(provider.token_endpoint, { method: "POST", ...request }));
      const { payload } = await validateToken(tokens.id_token, provider.jwks_uri, {
        issuer,
        audience: clientId,
        algorithms: ALGORITHMS,
        requiredClaims: ["sub", "exp", "iat"],
        clockTolerance: CLOCK_TOLERANCE_SECONDS,
      });
      if (payload.nonce !== nonce || (payload.azp ?? clientId) !== clientId)
        throw new Error("The ID token was made for another sign-in.");

      const claims = profile.parse(payload);
      const headers = { Authorization: `Bearer ${tokens.access_token}` };
      const { sub, email, email_verified } =
        (claims.email && claims.email_verified !== undefined) || !provider.userinfo_endpoint
          ? claims
          : profile.parse(await fetchJson(provider.userinfo_endpoint, { headers }));
      if (sub !== claims.sub) throw new Error("The provider's user info is about someone else.");
      const verified = email_verified === true || email_verified === "true";
      return { issuer, subject: sub, verifiedEmail: (verified && email) || null };
    },
  };
}
