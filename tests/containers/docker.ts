import { execFile } from "node:child_process";
import { promisify } from "node:util";

const execute = promisify(execFile);

export async function docker(...args: string[]) {
  return (await execute("docker", args, { maxBuffer: 2 ** 26 })).stdout.trim();
}

/** Runs commands as a user would type them, and rejects at the first that fails. */
export async function shell(script: string, cwd: string, env: NodeJS.ProcessEnv) {
  const running = execute("sh", ["-ec", script], {
    cwd,
    env: { ...process.env, ...env },
    maxBuffer: 2 ** 26,
  });
  running.child.stdin?.end();
  return (await running).stdout.trim();
}

/** A service's container as `docker inspect` shows it. Labels, unlike names, are the same in every Compose. */
export async function inspect(project: string, service: string) {
  const labels = [`project=${project}`, `service=${service}`, "oneoff=False"];
  const filters = labels.map((label) => `--filter=label=com.docker.compose.${label}`);
  return JSON.parse(await docker("inspect", await docker("ps", "--all", "--quiet", ...filters)))[0];
}

/** Each published port, as `ADDRESS:PORT > CONTAINER_PORT`. */
export function publishedPorts(bindings: Record<string, { HostIp: string; HostPort: string }[]> | null) {
  return Object.entries(bindings ?? {}).flatMap(([port, hosts]) =>
    hosts.map(({ HostIp, HostPort }) => `${HostIp}:${HostPort} > ${port}`),
  );
}
