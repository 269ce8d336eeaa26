import { Problem } from "../../config/problem.ts";
import { readBool } from "../../config/values.ts";
import { childOf, childrenOf, sameXml, type XmlNode } from "../../config/xml.ts";
import type { Env } from "../base/env.ts";
import { below } from "../base/files/confine.ts";
import { serveFiles } from "../base/files/server.ts";
import { hostPath } from "../base/path.ts";
import { openReport } from "../base/report.ts";
import { optional } from "../base/services.ts";
import { Home } from "./home.ts";
import { Lifecycle } from "./lifecycle.ts";
import { readPassphraseFile } from "./passphrase_file.ts";
import { ServedTree } from "./served_tree.ts";
import { readUiConfig, UI_REPORT } from "./ui.ts";
import { offerWindow } from "./window.ts";

function pathIn(env: Env, path: string): string {
  return hostPath(path, hostPath(env.node.attrs.cwd ?? "."));
}

/** A default route would lead to any Block server that happens to run, so only the start's counts. */
function homeOf(env: Env): Home {
  const { anchor, dir = anchor } = env.config.value.attrs;
  if (!dir) throw new Problem('the vault has no folder, add <config dir="…"/>');
  const routed = childrenOf(childOf(env.node, "route"), "service").some(({ attrs }) =>
    attrs.name === "Block"
  );
  return new Home({
    dir: pathIn(env, dir),
    anchor: anchor && pathIn(env, anchor),
    connect: routed ? () => env.open("Block", { writeable: true }) : undefined,
  });
}

/** Follows the config and the ROM `ui_config`. Returns whether either holds a `ui_config`. */
async function followManagers(env: Env, lifecycle: Lifecycle): Promise<boolean> {
  let inline: XmlNode | undefined;
  let file: string | undefined;
  let last: XmlNode | undefined;
  const attempt = (job: () => void): void => {
    try {
      job();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      env.warn(`${env.name}: ${error.message}`);
    }
  };
  const followRom = (): void => {
    let node;
    try {
      node = rom?.read()?.xml();
    } catch {
      // The parser's words could quote the passphrase.
      return env.warn(`${env.name}: its ui_config is no well-formed XML, mend it`);
    }
    if (!sameXml(node, last)) lifecycle.configure(readUiConfig(last = node));
  };
  const onChange = (): void => env.post(followRom);
  const rom = await optional(env.open("ROM", { label: "ui_config", onChange }));
  followRom();
  env.config.watch((config) => {
    attempt(() => lifecycle.moveTo(homeOf(env)));
    const node = childOf(config, "ui_config");
    if (sameXml(node, inline) && config.attrs.passphrase_file === file) return;
    [inline, file] = [node, config.attrs.passphrase_file];
    attempt(() => {
      const stored = file === undefined
        ? {}
        : { passphrase: readPassphraseFile(pathIn(env, file)) };
      lifecycle.configure({ ...readUiConfig(node), ...stored });
    });
  });
  return Boolean(rom || inline);
}

/** Serves the files of an encrypted image while it is unlocked. */
export async function start(env: Env): Promise<void> {
  const lifecycle = new Lifecycle(env, homeOf(env));
  const tree = new ServedTree(env.name, lifecycle);
  const reporter = await openReport(env, UI_REPORT);
  let known = UI_REPORT.empty;
  lifecycle.report.watch((report) => {
    reporter.publish(report);
    if (report.state !== known.state) {
      if (readBool(env.config.value.attrs.verbose_state)) env.log(`state: ${report.state}`);
      if ([report.state, known.state].includes("unlocked")) tree.changedAll();
    }
    if (report.error && report.error !== known.error) env.notice(`${env.name}: ${report.error}`);
    known = report;
  });
  const managed = await followManagers(env, lifecycle);
  serveFiles(env, (root) => below(tree, root), {
    openByDefault: true,
    onClients: (clients) => lifecycle.update({ clients }),
  });
  const show = await offerWindow(env, lifecycle);
  const waiting = ["locked", "uninitialized"].includes(lifecycle.report.value.state);
  // The programs that start along with it would take the focus from it.
  if (waiting && (readBool(env.node.attrs.window) ?? !managed)) env.whenSettled(show);
}
