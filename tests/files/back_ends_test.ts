import { scratchFolder } from "../support/script.ts";
import { conformance } from "./conformance.ts";
import { ANYONE, routeTo, server, startServers } from "./support.ts";

const BELOW = '<default-policy root="/sub" writeable="yes"/>';

const BACK_ENDS: Record<string, (folder: string) => string> = {
  "lx_fs": (folder) => server("fs", "lx_fs", BELOW, `cwd="${folder}"`),
  "ram_fs": () => server("fs", "ram_fs", ANYONE),
  "ram_fs below a root": () =>
    server("fs", "ram_fs", `<content><dir name="sub"/></content>${BELOW}`),
  "vfs with ram": () => server("fs", "vfs", `<vfs><ram/></vfs>${ANYONE}`),
  "vfs over lx_fs": (folder) =>
    server("host", "lx_fs", BELOW, `cwd="${folder}"`) +
    server("fs", "vfs", `<vfs><dir name="sub"><fs/></dir></vfs>${BELOW}`)
      .replace("</start>", `${routeTo("host")}</start>`),
};

for (const [name, starts] of Object.entries(BACK_ENDS)) {
  conformance(name, async () => {
    const held = new AsyncDisposableStack();
    const { path } = held.use(scratchFolder());
    Deno.mkdirSync(`${path}/sub`);
    const { open } = held.use(await startServers(starts(path)));
    return Object.assign(held, { files: await open("a"), readOnly: await open("b", false) });
  });
}
