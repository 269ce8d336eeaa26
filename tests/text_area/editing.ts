import { startDesktop, type StartOptions } from "../support/script.ts";

/** A desktop with `a.txt` open in the window `a.txt`. Its text begins at cell 5,1 of the screen. */
export async function editing(content: string | Uint8Array, options: StartOptions = {}) {
  const desktop = await startDesktop({ ...options, files: { "a.txt": content, ...options.files } });
  await desktop.run("edit a.txt");
  return {
    ...desktop,
    /** Runs a script, saves, and returns what the file then holds. */
    async saved(script: string) {
      await desktop.run(`${script}\nkey ctrl+s`);
      return new TextDecoder("utf-8", { ignoreBOM: true }).decode(this.bytes());
    },
    bytes: () => Deno.readFileSync(`${desktop.folder.path}/a.txt`),
    rows: async (label = "a.txt") => (await desktop.run(`capture ${label}`)).split("\n"),
    labels: async () => (await desktop.windows()).map(({ label }) => label),
  };
}

/** Returns `count` lines, `line 1` and so on. */
export function numbered(count: number) {
  return Array.from({ length: count }, (_, i) => `line ${i + 1}\n`).join("");
}
