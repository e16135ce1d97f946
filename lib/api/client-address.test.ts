import { expect, test } from "vitest";
import { readSettings } from "@/lib/server/settings";
import { clientAddress } from "./client-address";

const { trustedProxies } = readSettings({ SCOPEWRIGHT_TRUSTED_PROXIES: "10.0.0.0/8, ::1" });

test.each([
  ["an untrusted peer's header is ignored", "203.0.113.7", "198.51.100.1", "203.0.113.7"],
  ["a trusted proxy's is read", "10.0.0.1", "198.51.100.1", "198.51.100.1"],
  ["what the client wrote further left is ignored", "10.0.0.1", "10.9.9.9, 198.51.100.1", "198.51.100.1"],
  ["a chain of proxies", "10.0.0.1", "192.0.2.1, 198.51.100.1, 10.0.0.2", "198.51.100.1"],
  ["a proxy that sends no header", "10.0.0.1", null, "10.0.0.1"],
  ["nothing is read past an entry that is no address", "10.0.0.1", "198.51.100.1, unknown", null],
  ["such an entry further left does not matter", "10.0.0.1", "unknown, 198.51.100.1", "198.51.100.1"],
  ["a port", "10.0.0.1", "198.51.100.1:4711", "198.51.100.1"],
  ["a port on IPv6", "10.0.0.1", "[2001:db8::1]:4711", "2001:db8::1"],
  ["IPv4 on a dual-stack socket", "::ffff:10.0.0.1", "::ffff:198.51.100.1", "198.51.100.1"],
  ["IPv6", "::1", "2001:db8::1", "2001:db8::1"],
  ["no socket", undefined, "198.51.100.1", null],
])("%s", (_title, socket, forwardedFor, address) => {
  expect(clientAddress(socket, forwardedFor, trustedProxies)).toBe(address);
});
