import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Server } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { ReflectionService } from "@grpc/reflection";
import { HealthImplementation, protoPath as healthProto } from "grpc-health-check";
import { packageRoot } from "../package.js";

/** gRPC health and reflection. They hold nothing private, and answer any certificate of the CA. */
export function addStandardServices(server: Server, served: string[]): void {
  const folder = join(packageRoot, "proto");
  const protos = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".proto"),
  );
  const definitions = loadSync([...protos, healthProto], { includeDirs: [folder] });
  new HealthImplementation(Object.fromEntries(["", ...served].map((name) => [name, "SERVING"]))).addToServer(
    server,
  );
  new ReflectionService(definitions, { services: [...served, "grpc.health.v1.Health"] }).addToServer(server);
}
