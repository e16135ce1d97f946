import { type BlockList, isIP } from "node:net";

const unmapped = (address: string): string => address.trim().replace(/^::ffff:(?=\d+\.)/i, "");

/**
 * The socket's address, unless that is a trusted proxy: then the nearest forwarded address that is not one.
 * Anything further left in the header is whatever the client chose to write.
 */
export function clientAddress(
  socketAddress: string | undefined,
  forwardedFor: string | null,
  proxies: BlockList,
): string | null {
  if (!socketAddress) return null;
  let address = unmapped(socketAddress);
  for (const hop of (forwardedFor ?? "").split(",").map(unmapped).reverse()) {
    if (!proxies.check(address, isIP(address) === 6 ? "ipv6" : "ipv4") || !isIP(hop)) break;
    address = hop;
  }
  return address;
}
