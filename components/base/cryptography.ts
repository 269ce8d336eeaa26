/**
 * The runtime's own primitives. They are imported at run time because the linked server would hoist
 * a static import to its start, which then takes 20 ms longer whether or not anything needs them.
 */
export const { Buffer } = await import("node:buffer");
export const {
  createCipheriv,
  createDecipheriv,
  createHash,
  createHmac,
  hkdfSync,
  randomFillSync,
  timingSafeEqual,
} = await import("node:crypto");
