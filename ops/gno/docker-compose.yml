# The gas operator on its own host. ../README.md is the runbook.
services:
  gno:
    extends: { file: ../hardened.yml, service: hardened }
    build: { context: ../.., target: gno, args: [NODE_IMAGE] }
    restart: unless-stopped
    env_file: .env
    ports:
      - "${GRPC_PUBLISH:-50051}:50051" # for the ENO and the orchestrator: mutual TLS
      - "${HTTP_PUBLISH:-127.0.0.1:8081}:8081" # for your own staff: plain HTTP with a token
    volumes:
      - ./case:/case:ro
      - ./keys:/keys:ro
      - ./backups:/backups
      - data:/data

volumes:
  data:
