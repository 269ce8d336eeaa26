import { exists } from "../base/disk/status.ts";
import { complain, print } from "../base/standard_streams.ts";
import { checkConfig } from "../core/check_config.ts";
import { defaultConfigText, readConfig } from "../core/load_config.ts";
import { userConfigPath } from "../core/user_folders.ts";

/** Validates a config. Warnings do not fail it, since it runs all the same, unless `strict`. */
export async function check(
  named: string | undefined,
  flags: Readonly<{ defaults?: boolean; strict?: boolean }>,
): Promise<number> {
  const file = named ?? userConfigPath();
  if (flags.defaults || named === undefined && !exists(file)) {
    print(flags.defaults ? defaultConfigText() : `${file} does not exist, so the defaults apply\n`);
    return 0;
  }
  const warnings = await checkConfig(readConfig(file === "-" ? "/dev/stdin" : file, file));
  warnings.forEach((warning) => complain(warning));
  const count = warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`;
  print(`${file}: ${warnings.length ? count : "ok"}\n`);
  return flags.strict && warnings.length ? 1 : 0;
}
