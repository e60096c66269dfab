/**
 * The few DER (X.690) values that a certificate is written with. Nothing here parses or computes:
 * OpenSSL does both. Every local run issues keys, and loading an X.509 library would add a third of
 * a second to each.
 */

export function tagged(tag: number, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  const size = digits(body.length, 256);
  const length = body.length < 128 ? size : [0x80 | size.length, ...size];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}

export const TRUE = tagged(0x01, Buffer.from([0xff]));
export const integer = (...bytes: number[]) => tagged(0x02, Buffer.from(bytes));
export const bits = (bytes: Uint8Array, unused = 0) => tagged(0x03, Buffer.from([unused]), bytes);
export const octets = (bytes: Uint8Array) => tagged(0x04, bytes);
export const text = (value: string) => tagged(0x0c, Buffer.from(value));
export const sequence = (...parts: Uint8Array[]) => tagged(0x30, ...parts);
export const set = (part: Uint8Array) => tagged(0x31, part);

export function objectId(dotted: string): Buffer {
  const [first, second, ...rest] = dotted.split(".").map(Number);
  const bytes = [40 * first + second, ...rest].flatMap((arc) =>
    digits(arc, 128).map((digit, i, all) => (i < all.length - 1 ? digit | 0x80 : digit)),
  );
  return tagged(0x06, Buffer.from(bytes));
}

/** RFC 5280 asks for two-digit years through 2049, and four-digit years after. */
export function time(date: Date): Buffer {
  const stamp = date.toISOString().replace(/[-:T]|\.\d+/g, "");
  const short = date.getUTCFullYear() < 2050;
  return tagged(short ? 0x17 : 0x18, Buffer.from(stamp.slice(short ? 2 : 0)));
}

function digits(value: number, base: number): number[] {
  return value < base ? [value] : [...digits(Math.floor(value / base), base), value % base];
}
