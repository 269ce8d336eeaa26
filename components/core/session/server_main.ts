/** The server's process: it runs `serve.ts`, from the linked copy if there is a current one. */
import { LinkedServer } from "./linked_server.ts";

const linked = new LinkedServer();
const fromCache = await linked.load();
const { serve } = fromCache ?? await import("./serve.ts");
await serve();
// Without the copy a session only starts more slowly, as when esbuild cannot be fetched.
if (!fromCache) linked.build().catch(() => {});
