import { readWord } from "../../config/values.ts";
import type { XmlNode } from "../../config/xml.ts";
import type { Env } from "../base/env.ts";
import { hostPath } from "../base/path.ts";
import type { Output } from "./output.ts";
import { PlayerOutput } from "./player_output.ts";
import { playerOf } from "./players.ts";
import { WavOutput } from "./wav_output.ts";

/** Returns what an `<output>` names. It starts no program and makes no file until there is sound. */
export function openOutput(env: Env, node: XmlNode | undefined): Output | undefined {
  const { file, player = "", format } = node?.attrs ?? {};
  if (file) {
    const path = hostPath(file, hostPath(env.node.attrs.cwd ?? "."));
    return new WavOutput(env, path, readWord(format) === "float");
  }
  const program = playerOf(player);
  return program === undefined ? undefined : new PlayerOutput(env, program);
}
