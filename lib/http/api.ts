import type { AddressInfo } from "node:net";
import bearerAuth from "@fastify/bearer-auth";
import swagger from "@fastify/swagger";
import Fastify, {
  type FastifyBaseLogger,
  type FastifyError,
  type FastifyInstance,
  type RawReplyDefaultExpression,
  type RawRequestDefaultExpression,
  type RawServerDefault,
} from "fastify";
import {
  jsonSchemaTransform,
  serializerCompiler,
  validatorCompiler,
  type ZodTypeProvider,
} from "fastify-type-provider-zod";
import { collectDefaultMetrics, type Registry } from "prom-client";
import { InputError } from "../errors.js";
import { version } from "../package.js";
import { splitAddress } from "../service/options.js";
import { DiskFull } from "../store/faults.js";

export type Api = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

/** A refusal whose message is meant for the caller. */
export class HttpError extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

export interface ApiOptions {
  title: string;
  token: string;
  log: FastifyBaseLogger;
  metrics: Registry;
  /** What keeps the service from working now, if anything. */
  obstacles?(): string[];
  /** Adds the routes that need the token. */
  routes(api: Api): void;
}

/** A service's HTTP side. Only `/healthz`, `/readyz` and `/openapi.json` are open. */
export async function buildApi({ title, token, log, metrics, obstacles, routes }: ApiOptions): Promise<Api> {
  const app = Fastify({
    loggerInstance: log.child({}, { level: quieter(log.level) }),
    bodyLimit: 16_384,
    forceCloseConnections: true,
  });
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  app.setErrorHandler((error: FastifyError, request, reply) => {
    const { statusCode = 500 } = error;
    if (statusCode >= 500) request.log.error({ err: error }, "A request failed.");
    if (error instanceof DiskFull) {
      return reply.code(507).send({ error: "The service's disk is full. Try again when it has room." });
    }
    return reply
      .code(statusCode)
      .send({ error: statusCode < 500 ? error.message : "The service's log has the cause." });
  });
  app.setNotFoundHandler((_, reply) =>
    reply.code(404).send({ error: `The ${title} has no such route. See /openapi.json.` }),
  );
  await app.register(swagger, {
    transform: jsonSchemaTransform,
    openapi: {
      info: { title, version },
      components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } },
      security: [{ token: [] }],
    },
  });

  app.get("/healthz", { schema: { summary: "Whether the service is up", security: [] } }, () => ({
    status: "ok",
  }));
  const readiness = { summary: "Whether the service can work; if not, 503 and the `reasons`", security: [] };
  app.get("/readyz", { schema: readiness }, (_, reply) => {
    const reasons = obstacles?.() ?? [];
    return reasons.length === 0 ? { status: "ok" } : reply.code(503).send({ status: "not-ready", reasons });
  });
  app.get("/openapi.json", { schema: { hide: true } }, () => app.swagger());
  collectDefaultMetrics({ register: metrics });
  await app.register(async (guarded) => {
    await guarded.register(bearerAuth, {
      keys: [token],
      verifyErrorLogLevel: "warn",
      errorResponse: () => ({ error: "Send this service's token as `Authorization: Bearer TOKEN`." }),
    });
    guarded.get("/metrics", { schema: { summary: "Prometheus metrics" } }, async (_, reply) =>
      reply.type(metrics.contentType).send(await metrics.metrics()),
    );
    routes(guarded.withTypeProvider<ZodTypeProvider>());
  });
  return app.withTypeProvider<ZodTypeProvider>();
}

/** A line for each request would bury the runs' lines under health checks, so it is for `debug` only. */
function quieter(level: string): string {
  return level === "info" ? "warn" : level;
}

/** Returns the port. */
export async function listenOn(api: Api, address: string): Promise<number> {
  try {
    await api.listen(splitAddress(address));
  } catch {
    throw new InputError(`Cannot listen on ${address}. Choose a free port on an address of this host.`);
  }
  return (api.server.address() as AddressInfo).port;
}
