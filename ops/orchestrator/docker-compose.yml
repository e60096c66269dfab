# The orchestrator on its own host, or beside either operator. ../README.md is the runbook.
services:
  orchestrator:
    extends: { file: ../hardened.yml, service: hardened }
    build: { context: ../.., target: orchestrator, args: [NODE_IMAGE] }
    restart: unless-stopped
    env_file: .env
    environment:
      GRIDPIPE_GNO: ${GRIDPIPE_GNO:?set it to the GNO's host:port in .env}
      GRIDPIPE_ENO: ${GRIDPIPE_ENO:?set it to the ENO's host:port in .env}
    ports:
      - "${HTTP_PUBLISH:-127.0.0.1:8080}:8080" # the REST API: plain HTTP with a token
    volumes:
      - ./keys:/keys:ro
      - ./backups:/backups
      - data:/data

volumes:
  data:
