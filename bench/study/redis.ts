import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { createInterface } from "node:readline";

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Starts a Redis on loopback that keeps nothing on disk, and returns what kills it. */
export async function startRedis(port: number, ...settings: string[]): Promise<() => Promise<unknown>> {
  const own = ["--port", String(port), "--bind", "127.0.0.1", "--save", ""];
  const server = spawn("redis-server", [...own, ...settings], { stdio: ["ignore", "pipe", "inherit"] });
  await once(server, "spawn").catch(() => {
    throw new Error("This needs redis-server on PATH.");
  });
  const exit = once(server, "exit");
  const log: string[] = [];
  for await (const line of createInterface(server.stdout)) {
    log.push(line);
    if (!line.includes("Ready to accept connections")) continue;
    server.stdout.resume();
    return () => {
      server.kill("SIGKILL");
      return exit;
    };
  }
  throw new Error(`Redis did not start:\n${log.join("\n")}`);
}
