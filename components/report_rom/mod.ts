import { readBool } from "../../config/values.ts";
import type { Env } from "../base/env.ts";
import { policyFor } from "../base/label.ts";
import { ServiceDenied } from "../base/services.ts";
import type { Content } from "../base/sessions/rom.ts";

/** One report: its latest value, and who waits for the next. */
interface Module {
  content?: Content;
  written: boolean;
  readonly readers: Set<{ readonly onChange?: () => void }>;
}

/** Serves each report as a ROM to the readers that a policy names. */
export function start(env: Env): void {
  const modules = new Map<string, Module>();
  const moduleOf = (label: string): Module =>
    modules.get(label) ?? modules.set(label, { written: false, readers: new Set() }).get(label)!;
  const forgetIfUnused = (label: string, { written, readers }: Module): void => {
    if (!written && readers.size === 0) modules.delete(label);
  };
  let verbose = false;
  env.config.watch(({ attrs }) => verbose = readBool(attrs.verbose) ?? false);

  env.provide("Report", ({ label }) => {
    const module = moduleOf(label);
    if (module.written) throw new ServiceDenied(`the report "${label}" already has a writer`);
    module.written = true;
    return {
      submit(content: Content): void {
        module.content = content;
        for (const reader of module.readers) reader.onChange?.();
        if (verbose) env.track(logReport(env, label, content));
      },
      [Symbol.dispose](): void {
        module.written = false;
        module.content = undefined;
        forgetIfUnused(label, module);
      },
    };
  });

  env.provide("ROM", (reader) => {
    const label = policyFor(env.config.value, reader.label)?.attrs.report;
    if (label === undefined) {
      throw new ServiceDenied(`no <policy> of ${env.name} gives "${reader.label}" a report`);
    }
    const module = moduleOf(label);
    module.readers.add(reader);
    return {
      read: () => module.content,
      [Symbol.dispose](): void {
        module.readers.delete(reader);
        forgetIfUnused(label, module);
      },
    };
  });
}

async function logReport(env: Env, label: string, content: Content): Promise<void> {
  const { writeXml } = await import("../../config/write_xml.ts");
  env.log(`report "${label}"\n${content.secret ? "(secret)" : writeXml(content.xml())}`);
}
