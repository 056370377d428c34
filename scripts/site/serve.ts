import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { sirv } from "./build/packages.ts";

const LOOPBACK = "127.0.0.1";

/** Serves `directory` on the loopback interface. Port 0 selects a free port. */
export async function serveDirectory(
  directory: string,
  port: number,
): Promise<{ address: string; close(): void }> {
  const server = createServer(sirv(directory, { dev: true, etag: true })).listen(port, LOOPBACK);
  await once(server, "listening");
  return {
    address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
