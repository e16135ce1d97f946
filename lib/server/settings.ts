import { BlockList, isIP } from "node:net";
import { resolve } from "node:path";
import { z } from "zod";
import type { ApiSettings } from "@/lib/api/services";
import type { OidcSettings } from "@/lib/directory/oidc-client";
import { AppError } from "@/lib/errors/app-error";
import { SHIPPED_CONFIG_DIR } from "@/lib/files/package-root";
import { PREFIX_PATTERN } from "@/lib/tokens/secret";
import { DEFAULT_USAGE_DAYS } from "@/lib/usage/limits";
import { type MailSettings, mailEnvironment, mailProblems, mailSettings } from "./mail-settings";
import { missingForOidc, oidcEnvironment, oidcSettings } from "./oidc-settings";

export interface Settings extends ApiSettings {
  readonly host: string;
  readonly port: number;
  readonly dataDir: string;
  readonly configDir: string;
  readonly databaseUrl?: string;
  readonly databaseTimeoutMs: number;
  readonly metricsToken?: string;
  readonly sessionSecret?: string;
  readonly oidc?: OidcSettings;
  readonly mail?: MailSettings;
  readonly sampleApi: boolean;
  readonly logLevel: string;
}

/** Command-line flags, which take precedence over the environment. */
export interface Flags {
  readonly host?: string;
  readonly port?: string;
  readonly data?: string;
  readonly config?: string;
}

function between(least: number, most: number) {
  const rule = `must be a whole number from ${least} to ${most}`;
  return z.string().regex(/^\d+$/, rule).transform(Number).pipe(z.number().min(least, rule).max(most, rule));
}

const isOrigin = (text: string): boolean => URL.canParse(text) && /^https?:\/\/[^/?#@]+\/?$/i.test(text);

const addressRanges = z.string().transform((text, context) => {
  const ranges = new BlockList();
  for (const entry of text.split(/[\s,]+/).filter(Boolean)) {
    const [, address = "", bits] = entry.match(/^([^/]+)(?:\/(\d{1,3}))?$/) ?? [];
    const width = isIP(address) === 6 ? 128 : 32;
    if (isIP(address) && Number(bits ?? width) <= width)
      ranges.addSubnet(address, Number(bits ?? width), width === 128 ? "ipv6" : "ipv4");
    else context.addIssue({ code: "custom", message: `has "${entry}", which is not an IP address or CIDR range` });
  }
  return ranges;
});

const environment = z.object({
  PORT: between(0, 65_535).default(3000),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "must start with postgres://")
    .optional(),
  SCOPEWRIGHT_DATABASE_TIMEOUT: between(1, 600).default(5),
  SCOPEWRIGHT_HOST: z.string().default("127.0.0.1"),
  SCOPEWRIGHT_DATA: z.string().default("data"),
  SCOPEWRIGHT_CONFIG: z.string().default(SHIPPED_CONFIG_DIR),
  SCOPEWRIGHT_PUBLIC_URL: z
    .string()
    .refine(isOrigin, "must be an address with no path, such as https://tokens.example.com")
    .optional(),
  SCOPEWRIGHT_TRUSTED_PROXIES: addressRanges.prefault(""),
  SCOPEWRIGHT_SESSION_SECRET: z.string().min(32, "must be at least 32 characters long").optional(),
  ...oidcEnvironment.shape,
  ...mailEnvironment.shape,
  SCOPEWRIGHT_TOKEN_PREFIX: z
    .string()
    .regex(PREFIX_PATTERN, "must be 1 to 20 letters, digits, _ or -")
    .default("swpat_"),
  SCOPEWRIGHT_MAX_LIFETIME_DAYS: between(1, 3650).default(365),
  SCOPEWRIGHT_USAGE_DAYS: between(1, 3650).default(DEFAULT_USAGE_DAYS),
  SCOPEWRIGHT_SAMPLE_API: z.stringbool("must be on or off").default(true),
  SCOPEWRIGHT_METRICS_TOKEN: z
    .string()
    .regex(/^[!-~]{16,}$/, "must be at least 16 characters long, in ASCII and with no spaces")
    .optional(),
  SCOPEWRIGHT_LOG_LEVEL: z
    .enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent")
    .default("info"),
});

export const SETTING_NAMES = Object.keys(environment.shape);

/** Reports every bad setting at once. A misspelled name is an error too, since it would silently do nothing. */
export function readSettings(env: Readonly<Record<string, string | undefined>>, flags: Flags = {}): Settings {
  const fromFlags = {
    PORT: flags.port,
    SCOPEWRIGHT_HOST: flags.host,
    SCOPEWRIGHT_DATA: flags.data,
    SCOPEWRIGHT_CONFIG: flags.config,
  };
  const given = Object.fromEntries(
    [...Object.entries(env), ...Object.entries(fromFlags)].flatMap(([name, value]) =>
      value?.trim() ? [[name, value.trim()]] : [],
    ),
  );
  const result = environment.safeParse(given);
  const label = (name: string): string => (name === "PORT" && flags.port ? "--port" : name);
  const problems = [
    ...(result.error?.issues ?? []).map((issue) => `${label(String(issue.path[0]))} ${issue.message}`),
    ...missingForOidc(given),
    // `--config "$UNSET"` must not fall back to the default.
    ...(["host", "port", "data", "config"] as const)
      .filter((flag) => flags[flag]?.trim() === "")
      .map((flag) => `--${flag} is empty`),
    ...mailProblems(given),
    ...Object.keys(given)
      .filter((name) => name.startsWith("SCOPEWRIGHT_") && !SETTING_NAMES.includes(name))
      .map((name) => `${name} is not a setting; docs/settings.md lists them`),
  ];
  if (!result.success || problems.length > 0)
    throw new AppError("bad_setup", ["Some settings are wrong:", ...problems].join("\n  "));

  const values = result.data;
  return {
    host: values.SCOPEWRIGHT_HOST,
    port: values.PORT,
    dataDir: resolve(values.SCOPEWRIGHT_DATA),
    configDir: resolve(values.SCOPEWRIGHT_CONFIG),
    databaseUrl: values.DATABASE_URL,
    databaseTimeoutMs: values.SCOPEWRIGHT_DATABASE_TIMEOUT * 1000,
    metricsToken: values.SCOPEWRIGHT_METRICS_TOKEN,
    publicUrl: values.SCOPEWRIGHT_PUBLIC_URL && new URL(values.SCOPEWRIGHT_PUBLIC_URL).origin,
    trustedProxies: values.SCOPEWRIGHT_TRUSTED_PROXIES,
    sessionSecret: values.SCOPEWRIGHT_SESSION_SECRET,
    oidc: oidcSettings(values),
    mail: mailSettings(values),
    tokenPrefix: values.SCOPEWRIGHT_TOKEN_PREFIX,
    maxLifetimeDays: values.SCOPEWRIGHT_MAX_LIFETIME_DAYS,
    usageDays: values.SCOPEWRIGHT_USAGE_DAYS,
    sampleApi: values.SCOPEWRIGHT_SAMPLE_API,
    logLevel: values.SCOPEWRIGHT_LOG_LEVEL,
  };
}
