import type { PasteEvent } from "../../terminal/keys/event.ts";
import { encodeText } from "./bytes.ts";

/** Returns the clipboard's text as a paste, with no control character but tab and newline. */
export function pasteOf(text: string): PasteEvent {
  const plain = text.replace(/\r\n?/g, "\n").replace(/[\x00-\x08\x0b-\x1f\x7f-\x9f]/g, "");
  return { type: "paste", bytes: encodeText(plain) };
}
