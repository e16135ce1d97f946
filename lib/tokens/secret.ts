import { hash, randomBytes } from "node:crypto";
import { crc32 } from "node:zlib";

const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
// The fewest base-62 digits that hold 256 and 32 bits.
const RANDOM_LENGTH = 43;
const CHECKSUM_LENGTH = 6;

export const PREFIX_PATTERN = /^[A-Za-z0-9_-]{1,20}$/;
// Any prefix, so that changing the setting does not kill the tokens made before.
const SECRET_PATTERN = /^[A-Za-z0-9_-]{1,20}[A-Za-z0-9]{49}$/;

function base62(value: bigint, length: number): string {
  let digits = "";
  for (let rest = value; rest > 0n; rest /= 62n) digits = ALPHABET[Number(rest % 62n)] + digits;
  return digits.padStart(length, "0");
}

// Every check computes one, so it does without BigInt.
function checksumOf(body: string): string {
  let digits = "";
  for (let rest = crc32(body); digits.length < CHECKSUM_LENGTH; rest = Math.floor(rest / 62))
    digits = ALPHABET[rest % 62] + digits;
  return digits;
}

export function generateSecret(prefix: string, entropy: Buffer = randomBytes(32)): string {
  const body = prefix + base62(BigInt(`0x${entropy.toString("hex")}`), RANDOM_LENGTH);
  return body + checksumOf(body);
}

/** Tells a mistyped or cut-off secret from an unknown one, without the database. */
export function isWellFormed(secret: string): boolean {
  return (
    SECRET_PATTERN.test(secret) && checksumOf(secret.slice(0, -CHECKSUM_LENGTH)) === secret.slice(-CHECKSUM_LENGTH)
  );
}

// 256 random bits cannot be guessed, so a slow hash would buy nothing.
export const digestOf = (secret: string): string => hash("sha256", secret);
