import { parseXml } from "../../config/read_xml.ts";
import { MOST_BYTES } from "../../config/text_file.ts";
import { sameBytes } from "../base/bytes.ts";
import type { Env } from "../base/env.ts";
import { openFiles } from "../base/files/open.ts";
import { lastElement } from "../base/label.ts";
import { FileError } from "../base/sessions/file_system.ts";
import type { Content } from "../base/sessions/rom.ts";

/** Serves files as ROMs. A missing file is an empty ROM, and is watched for. */
export async function start(env: Env): Promise<void> {
  const files = await openFiles(env);

  const load = async (path: string): Promise<Content | undefined> => {
    try {
      // One byte past the limit lets the XML reader name the limit.
      const bytes = await files.read(path, 0, MOST_BYTES + 1);
      return { bytes, xml: () => parseXml(bytes, files.hostPath?.(path) ?? path) };
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
  };

  env.provide("ROM", async ({ label, onChange }) => {
    const path = `/${lastElement(label).replace(/^\/+/, "")}`;
    let content: Content | undefined;
    const update = async (): Promise<void> => {
      const latest = await load(path);
      // An editor that writes in place empties the file first.
      if (latest?.bytes?.length === 0 || !latest && !content) return;
      if (latest && content && sameBytes(latest.bytes!, content.bytes!)) return;
      content = latest;
      onChange?.();
    };
    let reading: Promise<void> = load(path).then((first) =>
      void (content = first?.bytes?.length ? first : undefined)
    );
    const watch = files.watch(path, env.guard(() => env.track(reading = reading.then(update))));
    await reading;
    return { read: () => content, [Symbol.dispose]: () => watch[Symbol.dispose]() };
  });
}
