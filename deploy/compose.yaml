# docker compose -f deploy/compose.yaml up --build --scale worker=3
# docker compose -f deploy/compose.yaml exec coordinator actors query amber urges
x-actors: &actors
  build: { context: .., dockerfile: deploy/Dockerfile }
  init: true
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  coordinator:
    <<: *actors
    command: [up, --foreground, --workers, "0", --listen, "0.0.0.0:7100", --advertise, coordinator]
    volumes: ["coordinator:/state"]
    healthcheck:
      test: [CMD, test, -f, /state/run/connection.json]
      interval: 5s
      start_period: 2m

  worker:
    <<: *actors
    command: [worker, /coordinator/run/connection.json, --workers, "2"]
    volumes: ["coordinator:/coordinator:ro"] # only for the connection file
    depends_on:
      coordinator: { condition: service_healthy }

volumes:
  coordinator:
