import { writeXml } from "../../config/write_xml.ts";
import { encodeText } from "../base/bytes.ts";
import type { Env } from "../base/env.ts";
import { pathOfLabel } from "../base/files/label_path.ts";
import { openFiles } from "../base/files/open.ts";
import { makeParents } from "../base/files/parents.ts";
import { FileError } from "../base/sessions/file_system.ts";
import type { Content } from "../base/sessions/rom.ts";

/** Stores each report as a file. Only the latest value of a report waits for the disk. */
export async function start(env: Env): Promise<void> {
  const files = await openFiles(env, { writeable: true });
  /** By path, the value to write after the one that is being written. */
  const waiting = new Map<string, Content | undefined>();
  /** A full disk is told of once, until a write succeeds again. */
  let warned = false;

  const store = async (path: string): Promise<void> => {
    for (let content; (content = waiting.get(path));) {
      waiting.set(path, undefined);
      try {
        await makeParents(files, path);
        await files.replace(path, content.bytes ?? encodeText(writeXml(content.xml())));
        warned = false;
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        const text = `Cannot save ${error.message}; the desktop works on, but will not remember`;
        if (!warned) env.warn(text);
        warned = true;
      }
    }
    waiting.delete(path);
  };

  env.provide("Report", ({ label }) => {
    const path = pathOfLabel(label);
    return {
      submit(content: Content): void {
        if (content.secret || content.stored) return;
        const idle = !waiting.has(path);
        waiting.set(path, content);
        if (idle) env.track(store(path));
      },
      [Symbol.dispose](): void {},
    };
  });
}
