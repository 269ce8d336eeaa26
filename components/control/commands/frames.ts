import { causeOf, Problem } from "../../../config/problem.ts";
import type { Surface } from "../../../terminal/cells/surface.ts";
import { encodeText } from "../../base/bytes.ts";
import { replaceFile } from "../../base/disk/replace_file.ts";
import { parseChoice, parseSize } from "../arguments.ts";
import type { Call, Command } from "../command.ts";
import { FORMATS, formatter } from "../formats.ts";

const OUTPUT_FLAGS = { format: FORMATS.join("|"), out: "FILE" };

/** `surface` is asked for only once the formatter is loaded, since a frame does not keep. */
async function output(call: Call, surface: () => Surface): Promise<void> {
  const format = await formatter(parseChoice(call.value("format") ?? "text", "format", FORMATS));
  const text = format(surface());
  const file = call.value("out");
  if (file === undefined) return call.caller.print(text);
  try {
    replaceFile(call.path(file), encodeText(text));
  } catch (error) {
    throw new Problem(`cannot write ${file}: ${causeOf(error)}, check its folder`);
  }
}

export const COMMANDS: readonly Command[] = [
  {
    name: "frame",
    usage: "",
    summary: "Print the screen",
    flags: OUTPUT_FLAGS,
    run: (desktop, call) => output(call, () => desktop.frame()),
  },
  {
    name: "capture",
    usage: "LABEL",
    summary: "Print one window's content, covered or not",
    flags: { history: "", ...OUTPUT_FLAGS },
    run: ({ windows }, call) =>
      output(call, () => {
        const { port } = windows.get(call.args[0]);
        return port.terminal?.content({ history: call.has("history") }) ?? port.surface();
      }),
  },
  {
    name: "resize",
    usage: "WxH",
    summary: "Resize the screen",
    run: (desktop, { args }) => desktop.resize(parseSize(args[0])),
  },
];
