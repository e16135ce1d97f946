import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { connect } from "node:net";
import { userInfo } from "node:os";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const CONTRIB = join(import.meta.dirname, "../../contrib");

export async function portOf(server) {
  if (!server.listening) await once(server, "listening");
  return server.address().port;
}

/** A file of contrib/ as it is, but for its ports and folders. */
export function install(folder, file, places) {
  const text = readFileSync(join(CONTRIB, file), "utf8");
  const moved = text.replace(new RegExp(Object.keys(places).join("|"), "g"), (found) => places[found]);
  writeFileSync(join(folder, basename(file)), moved);
}

/** Runs a program until it accepts connections at `address`. Returns what stops it. */
export async function start(address, command, args, env = {}) {
  const child = spawn(command, args, { env: { PATH: `${process.env.PATH}:/usr/sbin`, ...env } });
  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));
  await once(child, "spawn");
  const ended = once(child, "exit");
  for (let tries = 0; child.exitCode === null && tries < 600; tries++) {
    const socket = connect(address);
    const isUp = await once(socket, "connect").then(Boolean, () => false);
    socket.destroy();
    if (isUp) return () => child.kill() && ended;
    await sleep(50);
  }
  child.kill();
  throw new Error(`${command} did not start:\n${output}`);
}

export function startNginx(folder, port) {
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`);
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; user ${userInfo().username}; pid nginx.pid; error_log stderr; events {}
     http { access_log off; ${temporary.join(" ")} include service.conf; include git.conf; }`,
  );
  return start({ host: "127.0.0.1", port }, "nginx", ["-p", folder, "-c", join(folder, "nginx.conf"), "-e", "stderr"]);
}

export function startCaddy(folder, port) {
  writeFileSync(join(folder, "main"), "{\n\tadmin off\n\tdefault_bind 127.0.0.1\n}\nimport Caddyfile\n");
  const args = ["run", "--adapter", "caddyfile", "--config", join(folder, "main")];
  return start({ host: "127.0.0.1", port }, "caddy", args, { HOME: folder });
}

/** Unlike `fetch`, this sends the path exactly as it is written. */
export async function send(port, line, headers = {}, body = undefined, localAddress = "127.0.0.1") {
  const [method, path] = line.split(" ");
  const sent = request({ host: "127.0.0.1", port, method, path, headers, localAddress, agent: false }).end(body);
  const [response] = await once(sent, "response");
  const text = Buffer.concat(await response.toArray()).toString();
  const isJson = text !== "" && response.headers["content-type"] === "application/json";
  return { status: response.statusCode, headers: response.headers, body: isJson ? JSON.parse(text) : text };
}
