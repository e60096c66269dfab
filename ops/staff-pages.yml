# Adds the operators' own pages and APIs to docker-compose.yml, on this host's loopback:
#   docker compose -f docker-compose.yml -f ops/staff-pages.yml up
# Docker publishes no port of an internal network, so each operator joins one of its own, which has a route out.
services:
  gno:
    environment:
      GRIDPIPE_REQUIRE_APPROVAL: ${GRIDPIPE_GNO_APPROVES:-false}
    networks: [exchange, gno-control, gno-staff]
    ports: ["127.0.0.1:${GRIDPIPE_GNO_PORT:-8081}:8081"]
  eno:
    environment:
      GRIDPIPE_REQUIRE_APPROVAL: ${GRIDPIPE_ENO_APPROVES:-false}
    networks: [exchange, eno-control, eno-staff]
    ports: ["127.0.0.1:${GRIDPIPE_ENO_PORT:-8082}:8082"]

networks:
  gno-staff:
  eno-staff:
