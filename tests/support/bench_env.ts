/** Runs chosen components under the real init, beside peers that the test plays itself. */
import { parseXml } from "../../config/read_xml.ts";
import { VirtualClock } from "../../components/base/clock.ts";
import type { Component, Env } from "../../components/base/env.ts";
import { lastElement } from "../../components/base/label.ts";
import { contentOf, type ReportType, valueOf } from "../../components/base/report.ts";
import { ServiceDenied } from "../../components/base/services.ts";
import type { Content } from "../../components/base/sessions/rom.ts";
import { MemoryCheckpoints } from "../../components/core/memory_checkpoints.ts";
import { Init, type InitOptions } from "../../components/init/init.ts";
import { Scheduler } from "../../components/init/scheduler.ts";

const PARENT = ["ROM", "Report", "LOG", "Checkpoint", "Control", "Host"];

/**
 * `starts` is the inside of an init config. A start whose binary is `peer` does nothing: the test
 * acts for it through `env(name)`. Other binaries come from `binaries`, else from components/.
 * Unless `starts` routes otherwise, ROMs come from `setRom` and reports go to `report`.
 */
export async function startBench(
  starts: string,
  binaries: Record<string, Component> = {},
  parent?: (...args: Parameters<InitOptions["parent"]>) => unknown,
) {
  const scheduler = new Scheduler((text) => log.push(`[init] ${text}`));
  const clock = new VirtualClock();
  const checkpoints = new MemoryCheckpoints();
  const log: string[] = [];
  const warnings: string[] = [];
  const notices: string[] = [];
  const commands: unknown[] = [];
  const exits: number[] = [];
  const reports = new Map<string, Content[]>();
  const roms = new Map<string, Content>();
  const readers = new Set<{ label: string; onChange?: () => void }>();
  const closable = <T>(session: T) => ({ [Symbol.dispose]() {}, ...session });
  const services: Record<string, (request: never) => unknown> = {
    LOG: ({ label }) => closable({ write: (text: string) => log.push(`[${label}] ${text}`) }),
    Report: () => closable({ submit() {} }),
    ROM: (reader: { label: string }) => {
      readers.add(reader);
      return closable({
        read: () => roms.get(reader.label) ?? roms.get(lastElement(reader.label)),
      });
    },
    Checkpoint: (request) => checkpoints.open(request),
    Control: () =>
      closable({
        run: (command: unknown) => Promise.resolve(void commands.push(command)),
        emit() {},
        broadcast() {},
      }),
  };
  const init = new Init({
    scheduler,
    clock,
    parent(service, request) {
      const session = parent?.(service, request) ?? services[service]?.(request as never);
      if (!session) throw new ServiceDenied(`the bench has no ${service}`);
      return session as never;
    },
    load(binary) {
      if (binary === "missing") return;
      if (binary === "peer") return Promise.resolve(() => {});
      if (binaries[binary]) return Promise.resolve(binaries[binary]);
      return import(`../../components/${binary}/mod.ts`).then(({ start }) => start);
    },
    log: (text) => log.push(`[init] ${text}`),
    tell: ({ text, warning }) => (warning ? warnings : notices).push(text),
    monitor(name, content) {
      if (content) reports.set(name, [...reports.get(name) ?? [], content]);
    },
    onExit: (status) => exits.push(status),
  });
  const bench = {
    init,
    clock,
    log,
    warnings,
    notices,
    /** What components ran through their Control sessions. */
    commands,
    exits,
    settled: () => scheduler.settled(),
    /** Delivers pending signals, as happens between two input events. */
    drain: () => scheduler.drain(),
    env: (name: string) => init.children.find((child) => child.name === name)!.instance as Env,
    /** Every value that `COMPONENT/NAME` has had. */
    reported: <T>(name: string, type: ReportType<T>) =>
      (reports.get(name) ?? []).map((content) => valueOf(type, content)),
    report: <T>(name: string, type: ReportType<T>) => valueOf(type, reports.get(name)?.at(-1)),
    /** Serves a ROM by its whole label or its last element. */
    setRom<T>(type: ReportType<T>, value: T, label = type.name) {
      roms.set(label, contentOf(type, value));
      for (const reader of readers) {
        if (reader.label === label || lastElement(reader.label) === label) reader.onChange?.();
      }
      return scheduler.settled();
    },
    advance(ms: number) {
      clock.advance(ms, () => scheduler.drain());
      return scheduler.settled();
    },
    configure(starts: string, attributes = "") {
      init.configure(parseXml(
        `<config ${attributes}>${starts}
          <parent-provides>${
          PARENT.map((name) => `<service name="${name}"/>`).join("")
        }</parent-provides>
          <default-route> <any-service> <any-child/> <parent/> </any-service> </default-route>
        </config>`,
        "bench.xml",
      ));
      return scheduler.settled();
    },
    [Symbol.dispose]: () => init.stop(),
  };
  await bench.configure(starts);
  return bench;
}
