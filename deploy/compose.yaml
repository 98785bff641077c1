# docker compose -f deploy/compose.yaml up --build --scale worker=3
# docker compose -f deploy/compose.yaml exec coordinator actors query amber urges
# The web page is at http://127.0.0.1:8000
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

  web:
    <<: *actors
    # Inside the container it must listen on every address; `ports` keeps it to this machine.
    command: [serve, --connect, /coordinator/run/connection.json, --listen, "0.0.0.0:8000", --public]
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["coordinator:/coordinator:ro"]
    depends_on: [worker]

volumes:
  coordinator:
