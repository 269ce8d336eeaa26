import { Problem } from "../../config/problem.ts";
import { MOST_BYTES, utf16Of } from "../../config/text_file.ts";
import { concatBytes } from "../base/bytes.ts";

/** Decodes a stream as UTF-8 or, if its first bytes say so, UTF-16. */
async function* decoded(source: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let head: Uint8Array = new Uint8Array();
  for await (const chunk of source) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
      continue;
    }
    head = concatBytes([head, chunk]);
    if (head.length < 4) continue;
    decoder = new TextDecoder(utf16Of(head));
    yield decoder.decode(head, { stream: true });
  }
  yield decoder ? decoder.decode() : new TextDecoder(utf16Of(head)).decode(head);
}

/** Yields the lines of a script as they arrive, whatever their ends, and refuses what is no text. */
export async function* scriptLines(
  source: string | AsyncIterable<Uint8Array>,
  file: string,
): AsyncGenerator<string> {
  let line = 1;
  let pending = "";
  let afterReturn = false;
  const checked = (text: string): string => {
    if (text.length > MOST_BYTES) {
      throw new Problem("the line is longer than the limit of 4 MiB, split it", { file, line });
    }
    return text;
  };
  const finished = (text: string): string => {
    if (/[\0\ufffd]/.test(checked(text)) && !/^\s*#/.test(text)) {
      throw new Problem(
        'the line is not UTF-8 text, save the script as UTF-8 and write other bytes as "\\xHH"',
        { file, line },
      );
    }
    line++;
    return text;
  };
  for await (const chunk of typeof source === "string" ? [source] : decoded(source)) {
    if (!chunk) continue;
    const parts: string[] = (afterReturn ? chunk.replace(/^\n/, "") : chunk).split(/\r\n?|\n/);
    afterReturn = chunk.endsWith("\r");
    parts[0] = pending + parts[0];
    pending = parts.pop()!;
    for (const part of parts) yield finished(part);
    checked(pending);
  }
  if (pending) yield finished(pending);
}
