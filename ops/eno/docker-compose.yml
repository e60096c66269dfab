# The electricity operator on its own host. ../README.md is the runbook.
services:
  eno:
    extends: { file: ../hardened.yml, service: hardened }
    build: { context: ../.., target: eno, args: [NODE_IMAGE] }
    restart: unless-stopped
    env_file: .env
    environment:
      GRIDPIPE_GNO: ${GRIDPIPE_GNO:?set it to the GNO's host:port in .env}
    ports:
      - "${GRPC_PUBLISH:-50052}:50052" # for the orchestrator: mutual TLS
      - "${HTTP_PUBLISH:-127.0.0.1:8082}:8082" # for your own staff: plain HTTP with a token
    volumes:
      - ./case:/case:ro
      - ./keys:/keys:ro
      - ./backups:/backups
      - data:/data

volumes:
  data:
