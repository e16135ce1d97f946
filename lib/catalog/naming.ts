import type { ProblemLog } from "./problems";

const REFUSED_ACTIONS: ReadonlyMap<string, string> = new Map([
  ...["change", "edit", "modify", "set"].map((action) => [action, 'Use "update"'] as const),
  ["destroy", 'Use "delete"'],
  ...["list", "view"].map((action) => [action, 'Use "read"'] as const),
  ...["admin", "manage", "write", "configure"].map(
    (action) => [action, 'Name the real action, such as "create" or "update",'] as const,
  ),
]);

// No rule tells these from plurals. "ss", "us", "sis" and words without vowels (dns, tls) need no entry.
const SINGULAR_WORDS: ReadonlySet<string> = new Set(
  `alias analytics atlas aws axis bias canvas chaos chatops cors devops diagnostics ecs eks aks gas gitops ios jenkins
   kas kerberos kubernetes lens logistics macos mlops news ops os paas postgres qos redis saas series species
   statistics windows`.split(/\s+/),
);

/** Reports a refused action or a plural resource. Neither changes what a permission grants. */
export function checkNamingStyle(log: ProblemLog, file: string, action: string, resource: string): void {
  const verb = action.replace(/^_/, "").split("_")[0] ?? "";
  const advice = REFUSED_ACTIONS.get(verb);
  if (advice) log.tolerated(file, `The action "${verb}" is not allowed.`, `${advice} in the name and the file name.`);
  if (isPlural(resource)) {
    log.tolerated(file, `The resource "${resource}" is plural.`, "Use the singular in the name and the folder name.");
  }
}

// Only the last word counts: an earlier one may rightly be plural, as in secrets_manager.
export function isPlural(resource: string): boolean {
  const noun = resource.split("_").at(-1) ?? "";
  if (["people", "children"].includes(noun)) return true;
  return noun.endsWith("s") && /[aeiouy]/.test(noun) && !/(ss|us|sis)$/.test(noun) && !SINGULAR_WORDS.has(noun);
}
