/** Copying through the clipboard programs of the user's desktop. */
import type { Environment } from "./capabilities.ts";

/** How long one program may take. */
const CLIPBOARD_TIMEOUT_MS = 2000;

interface Copier {
  readonly name: string;
  readonly args: readonly string[];
  /** It can work only where one of these variables is set. */
  readonly needs?: readonly string[];
}

const COPIERS: readonly Copier[] = [
  { name: "wl-copy", args: ["--type", "text/plain;charset=utf-8"], needs: ["WAYLAND_DISPLAY"] },
  { name: "xclip", args: ["-selection", "clipboard"], needs: ["DISPLAY"] },
  { name: "xsel", args: ["--clipboard", "--input"], needs: ["DISPLAY"] },
  { name: "clip.exe", args: [], needs: ["WSL_DISTRO_NAME", "WSL_INTEROP"] },
  { name: "pbcopy", args: [] },
];

/** A clipboard program that is installed. */
export interface ClipboardProgram extends Copier {
  readonly path: string;
}

function isProgram(path: string): boolean {
  try {
    const { isFile, mode } = Deno.statSync(path);
    return isFile && ((mode ?? 0) & 0o111) !== 0;
  } catch {
    return false;
  }
}

/** Returns the clipboard programs that can work in `env`, best first. */
export function clipboardPrograms(env: Environment): ClipboardProgram[] {
  // A relative entry would run a program from whichever folder the session started in.
  const folders = (env.PATH ?? "").split(":").filter((folder) => folder.startsWith("/"));
  return COPIERS.flatMap((copier) => {
    if (copier.needs && !copier.needs.some((name) => env[name])) return [];
    const path = folders.map((folder) => `${folder}/${copier.name}`).find(isProgram);
    return path ? [{ ...copier, path }] : [];
  });
}

function encode(text: string, { name }: Copier): Uint8Array {
  if (name !== "clip.exe") return new TextEncoder().encode(text);
  // It reads anything but marked UTF-16 in the console's code page.
  const marked = "\ufeff" + text;
  const units = Uint16Array.from({ length: marked.length }, (_, i) => marked.charCodeAt(i));
  return new Uint8Array(units.buffer);
}

async function run(
  program: ClipboardProgram,
  text: string,
  { env, timeoutMs }: { env: Environment; timeoutMs: number },
): Promise<boolean> {
  const child = new Deno.Command(program.path, {
    args: [...program.args],
    clearEnv: true,
    env: Object.fromEntries(Object.entries(env).flatMap(([k, v]) => v ? [[k, v]] : [])),
    stdin: "piped",
    // These programs leave a child behind that owns the selection. It would hold a pipe open.
    stdout: "null",
    stderr: "null",
  }).spawn();
  const timer = setTimeout(() => child.kill("SIGKILL"), timeoutMs);
  const writer = child.stdin.getWriter();
  const written = writer.write(encode(text, program)).then(() => writer.close())
    .then(() => true, () => false);
  const { success } = await child.status;
  clearTimeout(timer);
  return success && await written;
}

/** Puts `text` on the system's clipboard. Resolves to the name of the program that took it. */
export async function copyToSystem(
  text: string,
  env: Environment,
  timeoutMs = CLIPBOARD_TIMEOUT_MS,
): Promise<string | undefined> {
  for (const program of clipboardPrograms(env)) {
    if (await run(program, text, { env, timeoutMs }).catch(() => false)) return program.name;
  }
  return undefined;
}
