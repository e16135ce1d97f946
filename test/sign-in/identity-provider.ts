import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import Provider from "oidc-provider";

const CLIENT = { client_id: "scopewright", client_secret: "a secret/with+odd:characters" };
const SECONDS = 600;

const signingKey = () => generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });

/**
 * A real OpenID provider on loopback, which insists on PKCE. Its sign-in page asks only for a subject. `people` holds
 * each subject's claims, and `tamper` may change a reply on its way out.
 */
export async function startIdentityProvider(appUrl, people = {}) {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const provider = new Provider(issuer, {
    clients: [{ ...CLIENT, redirect_uris: [`${appUrl}/api/v1/sso/callback`] }],
    jwks: { keys: [signingKey()] },
    cookies: { keys: ["for-tests"] },
    claims: { email: ["email", "email_verified"] },
    pkce: { required: () => true },
    features: { devInteractions: { enabled: false } },
    ttl: Object.fromEntries(
      ["Interaction", "Session", "Grant", "AccessToken", "IdToken"].map((name) => [name, SECONDS]),
    ),
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...people[sub] }) }),
  });
  const self = {
    issuer,
    people,
    tamper: null,
    env: {
      SCOPEWRIGHT_PUBLIC_URL: appUrl,
      SCOPEWRIGHT_OIDC_ISSUER: issuer,
      SCOPEWRIGHT_OIDC_CLIENT_ID: CLIENT.client_id,
      SCOPEWRIGHT_OIDC_CLIENT_SECRET: CLIENT.client_secret,
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  };

  provider.use(async (context, next) => {
    if (!context.path.startsWith("/interaction/")) {
      await next();
      return self.tamper?.(context);
    }
    const accountId = context.query.subject;
    if (accountId === undefined) {
      context.body = "<!doctype html><form><label>Subject <input name=subject></label><button>Continue</button></form>";
      return;
    }
    const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
    grant.addOIDCScope("openid email");
    const result = accountId
      ? { login: { accountId }, consent: { grantId: await grant.save() } }
      : { error: "access_denied" };
    context.redirect(await provider.interactionResult(context.req, context.res, result));
  });
  server.on("request", provider.callback());
  return self;
}
