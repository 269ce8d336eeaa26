import { parseXml } from "../../config/read_xml.ts";
import { readBounded } from "../../config/text_file.ts";
import type { XmlNode } from "../../config/xml.ts";
import type { Request } from "../base/env.ts";
import { watchFile } from "../base/disk/file_watch.ts";
import { lastElement } from "../base/label.ts";
import { absolute } from "../base/path.ts";
import { Cell, contentOf, type ReportType } from "../base/report.ts";
import { HOST, NOTICE, SESSION, SETTINGS, SWITCHES, TITLES } from "../base/reports/desktop.ts";
import type { Content, RomSession } from "../base/sessions/rom.ts";
import type { Reports } from "../control/reports.ts";

/** Core's ROM service: the desktop's own values, and else the files beside the config. */
export class DesktopRoms {
  readonly #contents = new Map<string, Cell<Content>>();
  readonly settings = this.#serve(SETTINGS);
  readonly switches = this.#serve(SWITCHES);
  readonly titles = this.#serve(TITLES);
  readonly notice = this.#serve(NOTICE);
  readonly session = this.#serve(SESSION);
  readonly host = this.#serve(HOST);

  constructor(reports: Reports, private readonly folder: string) {
    for (const [name, cell] of this.#contents) cell.watch((content) => reports.set(name, content));
  }

  open({ label, onChange }: Request<"ROM">): RomSession {
    const name = lastElement(label);
    const cell = this.#contents.get(name);
    if (!cell) return openFile(this.folder + absolute(name), onChange);
    let opened = false;
    const watching = cell.watch(() => opened && onChange?.());
    opened = true;
    return { read: () => cell.value, [Symbol.dispose]: () => watching[Symbol.dispose]() };
  }

  #serve<T>(type: ReportType<T>): Cell<T> {
    const cell = new Cell(type.empty);
    const content = new Cell(contentOf(type, type.empty));
    cell.watch((value) => content.set(contentOf(type, value)));
    this.#contents.set(type.name, content);
    return cell;
  }
}

function openFile(path: string, onChange?: () => void): RomSession {
  const load = (): Content | undefined => {
    try {
      if (!Deno.statSync(path).isFile) return;
      const bytes = readBounded(path);
      return { bytes, xml: (): XmlNode => parseXml(bytes, path) };
    } catch {
      // A ROM that cannot be had is empty.
      return undefined;
    }
  };
  let content = load();
  const watching = watchFile(path, () => {
    content = load();
    onChange?.();
  });
  return { read: () => content, [Symbol.dispose]: () => watching[Symbol.dispose]() };
}
