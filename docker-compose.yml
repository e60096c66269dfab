# The whole system on one host: `docker compose up`. docs/deployment.md lists the variables.
# For a host for each service, see ops/README.md.

x-hardened: &hardened
  extends: { file: ops/hardened.yml, service: hardened }

x-service: &service
  <<: *hardened
  restart: unless-stopped
  depends_on:
    keys: { condition: service_completed_successfully }

x-operator-settings: &operator-settings
  GRIDPIPE_DISCLOSE: ${GRIDPIPE_DISCLOSE:-totals}
  GRIDPIPE_ADMM: ${GRIDPIPE_ADMM:-false}

services:
  # Makes trial keys on the first start, then exits. No other container sees the CA's key.
  keys:
    <<: *hardened
    build: { context: ., target: cli, args: [NODE_IMAGE] }
    command: [certs, /keys, --if-missing]
    network_mode: none
    volumes:
      - ca-keys:/keys/ca
      - gno-keys:/keys/gno
      - eno-keys:/keys/eno
      - orchestrator-keys:/keys/orchestrator

  gno:
    <<: *service
    build: { context: ., target: gno, args: [NODE_IMAGE] }
    environment: *operator-settings
    networks: [exchange, gno-control]
    volumes:
      - ${GRIDPIPE_CASE:-./cases/six-bus}/contract.yaml:/case/contract.yaml:ro
      - ${GRIDPIPE_CASE:-./cases/six-bus}/gas:/case/gas:ro
      - gno-keys:/keys:ro
      - gno-data:/data

  eno:
    <<: *service
    build: { context: ., target: eno, args: [NODE_IMAGE] }
    environment:
      <<: *operator-settings
      GRIDPIPE_GNO: gno:50051
    networks: [exchange, eno-control]
    volumes:
      - ${GRIDPIPE_CASE:-./cases/six-bus}/contract.yaml:/case/contract.yaml:ro
      - ${GRIDPIPE_CASE:-./cases/six-bus}/power:/case/power:ro
      - eno-keys:/keys:ro
      - eno-data:/data

  orchestrator:
    <<: *service
    build: { context: ., target: orchestrator, args: [NODE_IMAGE] }
    environment:
      GRIDPIPE_GNO: gno:50051
      GRIDPIPE_ENO: eno:50052
    networks: [default, gno-control, eno-control]
    ports: ["127.0.0.1:${GRIDPIPE_PORT:-8080}:8080"]
    volumes:
      - orchestrator-keys:/keys:ro
      - orchestrator-data:/data

# The operators have no route out, and the orchestrator is not on the network where they exchange.
networks:
  exchange: { internal: true }
  gno-control: { internal: true }
  eno-control: { internal: true }

volumes:
  ca-keys:
  gno-keys:
  gno-data:
  eno-keys:
  eno-data:
  orchestrator-keys:
  orchestrator-data:
