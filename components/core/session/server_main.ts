/** The server's process: it runs `serve.ts`, from the linked copy if that can be had. */
import { loadLinkedServer } from "./linked_server.ts";

const { serve } = await loadLinkedServer() ?? await import("./serve.ts");
await serve();
