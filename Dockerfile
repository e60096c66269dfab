# One target for each service, with only that service's code. `cli` has the whole command, and `worker` runs studies.
ARG NODE_IMAGE=node:24-bookworm-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
# The solver is set apart, so that no layer of the orchestrator's image holds it.
RUN npm run build \
 && npm prune --omit=dev --ignore-scripts --no-audit --no-fund \
 && mkdir -p /solver/node_modules /solver/dist/lib \
 && mv node_modules/highs /solver/node_modules/ \
 && mv dist/lib/solver /solver/dist/lib/

FROM ${NODE_IMAGE} AS base
WORKDIR /app
# A new volume takes its owner from the folder that it is mounted on.
RUN mkdir /data /keys && chown node:node /data /keys
COPY --from=build /app/node_modules node_modules
COPY package.json LICENSE ./
COPY proto proto
COPY --from=build /app/dist/lib dist/lib
ENV NODE_ENV=production GRIDPIPE_DATA=/data GRIDPIPE_KEYS=/keys

FROM base AS service
USER 1000:1000
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s CMD ["node", "-e", "\
const port = (process.env.GRIDPIPE_HTTP ?? process.env.GRIDPIPE_LISTEN).split(':').pop(); \
http.get(`http://127.0.0.1:${port}/healthz`, (reply) => process.exit(reply.statusCode === 200 ? 0 : 1));"]

FROM service AS orchestrator
COPY --from=build /app/dist/services/orchestrator dist/services/orchestrator
ENV GRIDPIPE_LISTEN=0.0.0.0:8080
EXPOSE 8080
CMD ["node", "dist/services/orchestrator/main.js"]

FROM service AS operator
COPY --from=build /solver ./
ENV GRIDPIPE_CASE=/case

FROM operator AS gno
COPY --from=build /app/dist/services/gno dist/services/gno
ENV GRIDPIPE_LISTEN=0.0.0.0:50051 GRIDPIPE_HTTP=0.0.0.0:8081
EXPOSE 50051 8081
CMD ["node", "dist/services/gno/main.js"]

FROM operator AS eno
COPY --from=build /app/dist/services/eno dist/services/eno
ENV GRIDPIPE_LISTEN=0.0.0.0:50052 GRIDPIPE_HTTP=0.0.0.0:8082
EXPOSE 50052 8082
CMD ["node", "dist/services/eno/main.js"]

FROM base AS worker
COPY --from=build /solver ./
COPY --from=build /app/dist dist
USER 1000:1000
ENV GRIDPIPE_JOBS=1
CMD ["node", "dist/cli/main.js", "worker"]

FROM base AS cli
RUN cd /keys && mkdir ca gno eno orchestrator && chown node:node *
COPY --from=build /solver ./
COPY --from=build /app/dist dist
COPY cases/six-bus cases/six-bus
COPY cases/six-bus-storage cases/six-bus-storage
USER 1000:1000
WORKDIR /data
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
