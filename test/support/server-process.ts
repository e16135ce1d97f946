import { spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { UNOPTIMIZED_WASM } from "./node-flags";

const BIN = join(import.meta.dirname, "../../bin/scopewright.js");

/**
 * A real `scopewright serve` on a free loopback port, from the last build, with only these settings.
 * `env` is usually that of `emptyStorage()`. Fill the database first with `startApp({ env })`, which is far cheaper
 * than the command line; the embedded one must then be closed. The process uses the real clock.
 */
export async function startServer(env, { nodeFlags = [], args = [] } = {}) {
  const child = spawn(process.execPath, [UNOPTIMIZED_WASM, ...nodeFlags, BIN, "serve", "--port", "0", ...args], {
    env,
  });
  const ended = once(child, "close").then(([code, signal]) => code ?? signal);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const url = await new Promise((resolve, reject) => {
    child.stdout.on("data", () => {
      const found = output.stdout.match(/running at (\S+)\n/);
      if (found) resolve(found[1]);
    });
    ended.then(() => reject(new Error(`The server ended:\n${output.stdout}${output.stderr}`)));
  });
  const agent = new Agent({ keepAlive: true });
  ended.then(() => agent.destroy());

  /** Like `app.call`. The path goes out as it is written, and redirects are not followed. */
  function call(line, { token, body, headers = {} } = {}) {
    const [method, path] = line.split(" ");
    const isJson = body?.constructor === Object;
    const all = {
      ...(token && { "PRIVATE-TOKEN": token }),
      ...(isJson && { "Content-Type": "application/json" }),
      ...headers,
    };
    return new Promise((resolve, reject) => {
      request(url, { method, path, headers: all, agent }, async (response) => {
        try {
          const text = Buffer.concat(await response.toArray()).toString();
          const isJsonReply = text !== "" && response.headers["content-type"]?.includes("json");
          const body = isJsonReply ? JSON.parse(text) : text;
          resolve({ status: response.statusCode, headers: response.headers, body, text });
        } catch (error) {
          reject(error);
        }
      })
        .on("error", reject)
        .end(isJson ? JSON.stringify(body) : body);
    });
  }

  return {
    url,
    child,
    output,
    /** The exit code, or the name of the signal that killed it. */
    ended,
    /** `request` is "METHOD /whole/path". */
    call,
    /** Throws if a line is not JSON. */
    logLines: () =>
      output.stderr
        .split("\n")
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return ended;
    },
  };
}
