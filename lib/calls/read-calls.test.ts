// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are shell scripts
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { vocabularyOf } from "@/lib/api/calls/vocabulary";
import { readSafeConfiguration } from "@/lib/server/configuration";
import { readSettings } from "@/lib/server/settings";
import { labelOf } from "./labels";
import { MAX_CALLS } from "./limits";
import { readCalls, readNeeds } from "./read-calls";

const vocabulary = vocabularyOf(readSafeConfiguration(readSettings({})));
const read = (text) => readCalls(text, vocabulary);
const r = String.raw;

const JOBS = "/api/v4/projects/5/jobs";
const URL = `https://git.example.com${JOBS}`;
const RETRY = `POST ${JOBS}/7/retry`;
const RUNNERS = "https://git.example.com/api/v4/user/runners";
const RUNNER = "POST /api/v4/user/runners?project_id=5";
const PROJECT = 'query { project(fullPath: "acme/api") }';
const har = (...requests) => JSON.stringify({ log: { entries: requests.map((request) => ({ request })) } }, null, 2);

describe.each([
  ["a typed line", `GET ${JOBS}`, `GET ${JOBS}`],
  ["no base, lower case, a query", "get projects/5/jobs?per_page=5#top", `GET ${JOBS}`],
  ["our own base left off", "PUT /groups/acme/rules", "PUT /api/v1/groups/acme/rules"],
  ["an address alone", URL, `GET ${JOBS}`],
  ["a host with no scheme", `localhost:3000${JOBS}`, `GET ${JOBS}`],
  ["a server under a folder", `https://example.com/gitlab${JOBS}`, `GET ${JOBS}`],
  ["Markdown", `\`\`\`\n- \`GET ${JOBS}\`\n# a comment\n\n1. ${RETRY}\r\n\`\`\``, `GET ${JOBS}`, RETRY],
  ["raw HTTP", `> GET ${JOBS} HTTP/1.1\n> Host: a\n> Accept: */*\n${RETRY}`, `GET ${JOBS}`, RETRY],
  ["a typed body", 'POST /user/runners {"project_id": 5, "description": "x"}', RUNNER],
  ["a body on the next lines", 'POST /user/runners HTTP/1.1\nHost: h\n\n{\n  "project_id": 5\n}', RUNNER],
  ["two on a line", `GET ${JOBS}, ${RETRY}`, `GET ${JOBS}`, RETRY],
  ["a file called curl", "GET /projects/5/repository/files/curl", "GET /api/v4/projects/5/repository/files/curl"],
  ["dot segments", "GET /api/v4/projects/9/../5/jobs", `GET ${JOBS}`],
  ...[":id", "{id}", "<id>", "$id", "${id}", "{{ id }}", "${{ env.id }}", "%id%", "$env:id", "acme%2F$id"].map(
    (form) => [`the placeholder ${form}`, `GET /projects/${form}/jobs`, "GET /api/v4/projects/:id/jobs"],
  ),
  ["escapes that look like a variable", "GET /projects/%C3%A9%2Fa/jobs", "GET /api/v4/projects/%C3%A9%2Fa/jobs"],
  ["-XPOST in a cluster", `curl -sSXPOST ${URL}/7/retry`, RETRY],
  ["--request= and --url", `$ curl --request=POST --url "${URL}/7/retry" | jq '.id' > out/a.json`, RETRY],
  ["-d", `curl -d project_id=5 -d 'description=a b' ${RUNNERS}`, RUNNER],
  ["-F", `curl -F project_id=5 -F file=@a/b.txt ${RUNNERS}`, RUNNER],
  ["--json", `curl --json '{"project_id":5}' ${RUNNERS}`, RUNNER],
  ["-G", `curl -G -d per_page=5 ${URL}`, `GET ${JOBS}`],
  ["-I", `curl -I ${URL}`, `HEAD ${JOBS}`],
  ["the body before the query", `curl -d project_id=5 "${RUNNERS}?project_id=9"`, RUNNER],
  ["option values that look like addresses", `curl -o a/b --cacert c/d -e https://e/f -u g/h ${URL}`, `GET ${JOBS}`],
  ["a here-document", `curl -d @- ${RUNNERS} <<'EOF'\n{"project_id": 5}\nEOF\n${RETRY}`, RUNNER, RETRY],
  ["two commands", `curl ${URL} && curl -X POST ${URL}/7/retry # again`, `GET ${JOBS}`, RETRY],
  ["--next", `curl ${URL} --next -X POST ${URL}/7/retry`, `GET ${JOBS}`, RETRY],
  ["continued lines", `user@box:~/src$ curl \\\r\n  -X POST \\ \r\n  ${URL}/7/retry`, RETRY],
  ["smart quotes", `curl –request POST -H “Accept: a/b” ‘${URL}/7/retry’`, RETRY],
  [
    "a variable host",
    'curl "${CI_API_V4_URL}/projects/$CI_PROJECT_ID/jobs"',
    "GET /api/v4/projects/:CI_PROJECT_ID/jobs",
  ],
  [
    "variables that the script sets",
    'export P=5\nAPI="https://h/api/v4"\ncurl "$API/projects/${P}/jobs"',
    `GET ${JOBS}`,
  ],
  ["a bare variable in JSON", r`curl ${RUNNERS} -d "{\"project_id\": $P}"`, "POST /api/v4/user/runners?project_id=:P"],
  [
    "substitutions",
    `J=$(curl -s "${URL}" | jq -r '.[0].id')\ncurl -X POST "${URL}/$J/retry"`,
    `GET ${JOBS}`,
    `POST ${JOBS}/:J/retry`,
  ],
  [
    "Chrome, for bash",
    `curl '${RUNNERS}' \\\n  -H 'accept: */*' \\\n  -b 'a=b; c=d' \\\n  ${r`--data-raw $'{"description":"it\'s \u0021\\n","project_id":5}'`} ;`,
    RUNNER,
  ],
  [
    "Chrome, for cmd",
    `curl ^"${RUNNERS}?a=1^&b=2^" ^\n  -H ^"accept: */*^" ^\n  ${r`--data-raw ^"^{^\^"project_id^\^":^\^"acme/api^\^"^}^"`} &\ncurl ^"https://h/api/v4/projects/acme^%^2Fapi/jobs^"`,
    "POST /api/v4/user/runners?project_id=acme/api",
    "GET /api/v4/projects/acme%2Fapi/jobs",
  ],
  ["cmd by hand", r`C:\src> curl ${RUNNERS} -d "{\"project_id\":5}"`, RUNNER],
  ["PowerShell", `PS C:\\src> curl.exe \`\n  -d '${r`{\"project_id\":5}`}' \`\n  ${RUNNERS}`, RUNNER],
  [
    "Chrome, for PowerShell",
    `$session = New-Object Microsoft.PowerShell.Commands.WebRequestSession\nInvoke-WebRequest -UseBasicParsing -Uri "${RUNNERS}" \`\n-Method "POST" \`\n-Headers @{\n"accept"="*/*"\n} \`\n-Body "{\`"project_id\`":5}"`,
    RUNNER,
  ],
  [
    "a combined log",
    `10.0.0.1 - - [15/Jun/2030:12:00:00 +0000] "${RETRY} HTTP/1.1" 201 5 "https://a/b" "curl 8"`,
    RETRY,
  ],
  ["logfmt", `at=info method=POST path="${JOBS}/7/retry" status=201`, RETRY],
  [
    "JSON logs",
    `{"request":"GET ${JOBS} HTTP/2.0"}\n{"request":{"method":"POST","uri":"${JOBS}/7/retry"}}`,
    `GET ${JOBS}`,
    RETRY,
  ],
  [
    "a HAR with a byte-order mark",
    `\uFEFF${har({ method: "POST", url: RUNNERS, postData: { text: "project_id=5" } })}`,
    RUNNER,
  ],
  ["GraphQL", '{ project(fullPath: "acme/api") { name } }', PROJECT],
  [
    "GraphQL with a fragment and variables after it",
    'query Q($p: ID!) {\n  ...F # a } comment\n}\nfragment F on Query { project(fullPath: $p) { name } }\n{"p": "acme/api"}',
    PROJECT,
  ],
  [
    "GraphQL in curl",
    `curl https://h/api/graphql --json '{"query":"query A { currentUser { id } } query B($p: ID!) { project(fullPath: $p) { id } }","operationName":"B","variables":{"p":"acme/api"}}'`,
    PROJECT,
  ],
  ["a variable with no value", "query ($p: ID!) { project(fullPath: $p) { id } }", 'query { project(fullPath: ":p") }'],
  ["a denial", '{"error":"insufficient_granular_scope","missing":["run_job"]}', "A denial for want of run_job"],
  [
    "a denial's sentence",
    "403: … with the following project permissions: [Job: Read].",
    "A denial for want of read_job",
  ],
  ["git", "git clone https://me:pw@h/acme/api.git", "git: GET /acme/api.git/info/refs?service=git-upload-pack"],
  [
    "a named operation",
    "gitlab-graphql: mutation JobRetry on acme/api",
    "gitlab-graphql: mutation JobRetry on acme/api",
  ],
  [
    "a needs file",
    `name: Bot\ncalls:\n  - GET /projects/5/jobs\n  - call: ${RETRY}\n    why: Flaky`,
    `GET ${JOBS}`,
    RETRY,
  ],
])("%s", (_, text, ...labels) => {
  test("is read", () => {
    const { calls, unmatched } = read(text);
    expect({ labels: calls.map(({ call }) => labelOf(call)), unmatched }).toEqual({ labels, unmatched: [] });
  });
});

test.each([
  ["this is no call", "this is no call", /not a call/],
  ["GET /nowhere/12", "GET /nowhere/12", /No operation/],
  ["DELETE /projects/5/jobs", "DELETE /projects/5/jobs", /takes GET/],
  ["GET /projects/acme/platform/api/jobs", "GET /projects/acme/platform/api/jobs", /%2F/],
  ["https://h/projects/5/jobs", "GET /projects/5/jobs", /start with \/api\/v4/],
  [`curl -H 'Sudo: eve' ${URL}`, `GET ${JOBS}`, /sudo/],
  [`curl -d @body.json ${RUNNERS}`, "POST /api/v4/user/runners", /in a file/],
  [`curl -X $METHOD ${URL}`, "A request", /method/],
  [`curl "${URL}`, "curl …", /never closed/],
  ["{ nothing { id } }", "query { nothing }", /no such GraphQL query/],
  ["{ ...Loop } fragment Loop on Query { ...Loop }", "A block in braces …", /loop/],
  ['{"message":"403 Forbidden","reason":"role_too_low"}', "A denial", /no fine-grained permission/],
])("%j is listed with its cause, and the next line is still read", (line, text, problem) => {
  const { calls, unmatched } = read(`\n${line}\ncurl ${URL}`);
  expect(unmatched).toEqual([{ line: 2, text, problem: expect.stringMatching(problem), count: 1 }]);
  expect(calls).toMatchObject([{ line: 3 }]);
});

test("no secret is kept, wherever it stands", () => {
  for (const secret of [
    "hunter2-Zq81",
    "swpat_0aB1cD2eF3gH4iJ5kL6mN7oP8qR9sT0uV1wX2yZ3aB4cD5eF6",
    "glpat-abcdefghijklmnopqrst",
  ]) {
    const texts = [
      `curl -H "PRIVATE-TOKEN: ${secret}" -b s=${secret} -u a:${secret} https://a:${secret}@h${JOBS}?private_token=${secret}`,
      `curl --oauth2-bearer ${secret} ${RUNNERS} -d '{"project_id":5,"description":"${secret}"}'`,
      `curl https://hooks.example.com/services/${secret}?a=${secret}`,
      `curl -H "Authorization: Bearer ${secret}`,
      `a:${secret}@h/nowhere`,
      `TOKEN=${secret}\nGET /projects/$TOKEN/jobs`,
      `my password is ${secret}`,
      `Cookie: ${secret}`,
      secret,
      `{"key": "${secret}"`,
      `{"key": ${secret}}`,
      `mutation ($t: String = "${secret}") { # ${secret}\n createIssue(input: {projectPath: "a/b", title: "${secret}", description: $t}) { errors } }`,
      `mutation ($input: CreateIssueInput!) { createIssue(input: $input) { errors } }\n{"input":{"projectPath":"a/b","title":"${secret}"}}`,
      `{ project(fullPath: "${secret}" }`,
      har({ method: "GET", url: `${URL}?access_token=${secret}`, headers: [{ name: "Cookie", value: secret }] }),
      `1.2.3.4 - ${secret} [t] "GET /hooks/${secret}?t=${secret} HTTP/1.1" 200 1`,
    ];
    for (const text of texts) {
      const reading = read(text);
      expect(reading.calls.length + reading.unmatched.length, text).toBeGreaterThan(0);
      expect(JSON.stringify(reading), text).not.toContain(secret.slice(-8));
    }
  }
});

test("calls that differ in nothing that decides are counted, and so are a page's assets", () => {
  const jobs = Array.from({ length: 3000 }, (_, i) => ({ method: "GET", url: `${URL}/${i}` }));
  const assets = Array.from({ length: 50 }, (_, i) => ({ method: "GET", url: `https://h/assets/${i}.js` }));
  expect(read(har(...jobs, ...assets))).toMatchObject({
    calls: [{ line: 1, count: 3000 }],
    unmatched: [{ line: 3001, count: 50 }],
  });
});

test("calls past the limit are reported", () => {
  const { calls, unmatched } = read(Array.from({ length: MAX_CALLS + 5 }, (_, i) => `GET /projects/${i}`).join("\n"));
  expect([calls.length, unmatched]).toMatchObject([MAX_CALLS, [{ line: MAX_CALLS + 1, count: 5 }]]);
});

describe("a short text is never much work", () => {
  const labels = ({ calls }) => calls.map(({ call }) => labelOf(call));
  const needs = (call, times) => readNeeds({ calls: Array(times).fill({ call }) }, vocabulary);

  test("standard input goes to the first that reads it", () => {
    expect(labels(read(`curl ${RUNNERS} -d@- -d project_id=5 -d@- <<E\nproject_id=6\nE`))).toEqual([RUNNER]);
    expect(read(`curl -d@- ${RUNNERS} --next -d@- ${RUNNERS} <<E\n{"project_id":5}\nE`).calls).toMatchObject([
      { call: { params: { project_id: "5" } }, count: 1 },
      { line: 1, count: 1 },
    ]);
  });

  test("the entries of a needs file share what variables may add", () => {
    const call = `A=${"a".repeat(1000)}\nGET /user?${"$A".repeat(600)}\nGET /projects/$A/jobs`;
    expect(labels(needs(call, 3))).toContain("GET /api/v4/projects/:A/jobs");
  });

  test("a body is repeated for further addresses only so far, and the rest is reported", () => {
    const to = (times) => read(`curl -d project_id=5&a=${"b".repeat(100_000)} ${`${RUNNERS} `.repeat(times)}`);
    expect(to(5)).toMatchObject({ calls: [{ count: 5 }], unmatched: [] });
    expect(to(20)).toMatchObject({ calls: [], unmatched: [{ problem: expect.stringMatching(/too many addresses/) }] });
  });

  const spreads = (fragment) => `fragment F on Query { ${fragment} }\n${`{ ${"...F ".repeat(100)}}\n`.repeat(200)}`;
  test.each([
    ["one here-document for many -d", `curl ${RUNNERS} ${"-d@- ".repeat(2000)}<<E\n${"a=b&".repeat(10_000)}\nE`],
    ["one for many transfers", `curl ${`-d@- ${RUNNERS} -: `.repeat(2000)}<<E\n${"a=b&".repeat(10_000)}\nE`],
    ["commands behind a prompt", `PS C:\\>curl ${URL}\n`.repeat(15_000)],
    ["brackets that never close", ",curl $(\n".repeat(8000)],
    ["carets that end no line", 'curl ^"a^" ^\u2028 '.repeat(20_000)],
    ["malformed escapes", "GET /%/%/%\n".repeat(8000)],
    ["unknown roots in a fragment", `fragment F on Query { ${"a ".repeat(490)}}\n${"{...F}\n".repeat(1000)}`],
    ["a long condition in a fragment", spreads(`__a @skip(if: [${"1 ".repeat(9000)}])`)],
    [
      "a long variable in a fragment",
      JSON.stringify({
        query: `fragment F on Query { __a(labels: $v) } ${`query ($v: [String]) { ${"...F ".repeat(100)}}`.repeat(40)}`,
        variables: { v: Array(100).fill("${a}".repeat(250)) },
      }),
    ],
  ])("%s", (_, text) => {
    const before = process.cpuUsage();
    read(text);
    expect(process.cpuUsage(before).user / 1e6).toBeLessThan(2);
  });
});

test("no mix of syntax throws", () => {
  const pieces = [
    "curl ",
    "GET ",
    "irm ",
    URL,
    " -d ",
    "$(",
    ")",
    "{",
    "}",
    "[",
    '"',
    "'",
    "\\",
    "^",
    "`",
    "\n",
    "$'",
    "<<A",
    "query ",
    "%",
    ":",
    "@",
    "//",
    "calls:",
    "\0",
    "\uD800",
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((parts) => parts.join(""));
  fc.assert(
    fc.property(texts, (text) => Array.isArray(read(text).calls)),
    { seed: 1, numRuns: 1000 },
  );
});
