import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Role } from "../../lib/identity/identity.js";
import { packageRoot } from "../../lib/package.js";
import { Server } from "../../toolkit/remote/server.js";

const MAIN = join(packageRoot, "dist/cli/main.js");

export interface Service {
  child: ChildProcess;
  grpc: string;
  api: Server;
  /** The flags with which a command reaches it. */
  flags: string[];
}

/** A temporary folder with keys, and the commands and services that run in it. */
export class Workspace {
  readonly folder = mkdtempSync(join(tmpdir(), "gridpipe-memory-"));
  private readonly children: ChildProcess[] = [];

  constructor() {
    this.run("certs");
  }

  run(...args: string[]): void {
    execFileSync(process.execPath, [MAIN, ...args], { cwd: this.folder, stdio: "pipe" });
  }

  start(...args: string[]) {
    const child = spawn(process.execPath, [MAIN, ...args], {
      cwd: this.folder,
      stdio: ["ignore", "ignore", "pipe"],
    });
    this.children.push(child);
    return child;
  }

  async serve(role: Role, flags: string[] = []): Promise<Service> {
    const own = ["--keys", `keys/${role}`, "--data", `data/${role}`, "--listen", "127.0.0.1:0"];
    const child = this.start("serve", role, ...own, ...flags);
    const [line] = await once(createInterface(child.stderr), "line");
    const { ports } = JSON.parse(line);
    const [server, tokenFile] = [`http://127.0.0.1:${ports.http}`, join(this.folder, "keys", role, "token")];
    return {
      child,
      grpc: `127.0.0.1:${ports.grpc}`,
      api: new Server({ server, tokenFile }),
      flags: ["--server", server, "--token-file", tokenFile],
    };
  }

  close(): void {
    for (const child of this.children) child.kill("SIGKILL");
    rmSync(this.folder, { recursive: true, force: true });
  }
}
