# What every container is denied. Each Compose file extends this one.
services:
  hardened:
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    init: true
    logging:
      driver: json-file
      options: { max-size: 10m, max-file: "5" }
