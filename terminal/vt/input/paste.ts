const ESC = 0x1b;
const START = new TextEncoder().encode("\x1b[200~");
const END = new TextEncoder().encode("\x1b[201~");

/**
 * Returns what a program reads for a paste. No end marker is left in the data, not even one that
 * removing another would form, so that none of it can pass for typing.
 */
export function encodePaste(data: Uint8Array, bracketed: boolean): Uint8Array {
  const bytes = new Uint8Array(START.length + data.length + END.length);
  bytes.set(START);
  let length = START.length;
  for (let i = 0; i < data.length; i++) {
    bytes[length++] = data[i];
    const from = length - END.length;
    if (from >= START.length && bytes[from] === ESC && END.every((b, k) => bytes[from + k] === b)) {
      length = from;
    }
  }
  if (!bracketed) return bytes.subarray(START.length, length);
  bytes.set(END, length);
  return bytes.subarray(0, length + END.length);
}
