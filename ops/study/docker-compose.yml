# A queue and its workers, for `gridpipe study --queue`. docs/studies.md describes them.
services:
  redis:
    extends: { file: ../hardened.yml, service: hardened }
    image: ${REDIS_IMAGE:-redis:7-bookworm}
    user: "1000:1000"
    restart: unless-stopped
    # Nothing goes to disk: a study sends again whatever Redis loses. The password stays out of the process list.
    command:
      - sh
      - -c
      - echo "requirepass \"$$GRIDPIPE_REDIS_PASSWORD\"" | redis-server --save "" --dir / -
    environment:
      GRIDPIPE_REDIS_PASSWORD: "${GRIDPIPE_REDIS_PASSWORD:?Set it to letters and digits}"
    ports:
      - "${REDIS_PUBLISH:-127.0.0.1:6379}:6379" # for studies, and for workers on other hosts: no TLS

  worker:
    extends: { file: ../hardened.yml, service: hardened }
    build: { context: ../.., target: worker, args: [NODE_IMAGE] }
    restart: unless-stopped
    tmpfs: ["/tmp:mode=1777"]
    environment:
      GRIDPIPE_QUEUE: ${GRIDPIPE_QUEUE:-redis://redis}
      GRIDPIPE_REDIS_PASSWORD: "${GRIDPIPE_REDIS_PASSWORD:?Set it to letters and digits}"
