import { encodeText } from "../bytes.ts";
import type { Env } from "../env.ts";
import { ARROW } from "../label.ts";
import { optional } from "../services.ts";

/** A ROM, read as the content of a file. */
export interface RomFile extends Disposable {
  /** Nothing while the ROM is empty or denied. */
  bytes(): Promise<Uint8Array | undefined>;
}

/**
 * Opens the ROM `name`. Where that is denied, as the default route's report_rom does, it asks for
 * `file -> NAME`, which the default route takes to the files beside the config.
 */
export async function openRomFile(env: Env, name: string, onChange?: () => void): Promise<RomFile> {
  const session = await optional(env.open("ROM", { label: name, onChange })) ??
    await optional(env.open("ROM", { label: `file${ARROW}${name}`, onChange }));
  return {
    async bytes() {
      const content = session?.read();
      if (!content || content.secret) return;
      if (content.bytes) return content.bytes;
      const { writeXml } = await import("../../../config/write_xml.ts");
      return encodeText(writeXml(content.xml()));
    },
    [Symbol.dispose]: () => session?.[Symbol.dispose](),
  };
}
