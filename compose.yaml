# One host, behind a TLS proxy. Put the settings in `.env`: see docs/operations.md.
name: satyapan

x-satyapan: &satyapan
  build: .
  restart: unless-stopped
  init: true
  stop_grace_period: 30s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: [{path: .env, required: false}]
  environment:
    SECRET_KEY: ${SECRET_KEY:?Put SECRET_KEY in .env}
    PUBLIC_URL: ${PUBLIC_URL:?Put PUBLIC_URL in .env}
    DATABASE_URL: postgres://satyapan:${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}@postgres/satyapan
    REDIS_URL: redis://redis:6379/0
  volumes: ["files:/data"]
  depends_on:
    prepare: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-timing: &timing
  interval: 15s
  timeout: 10s
  start_period: 60s

services:
  prepare:
    <<: *satyapan
    command: [prepare]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *satyapan
    command: [web, --bind, "0.0.0.0:8000"]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      <<: *timing
      test: [CMD, python, -m, satyapan.probe, "127.0.0.1:8000", "database,storage"]

  worker:
    <<: *satyapan
    command: [worker]
    healthcheck:
      <<: *timing
      test: [CMD, python, -m, satyapan.probe, "web:8000", "broker,worker"]

  scheduler:
    <<: *satyapan
    command: [scheduler]
    healthcheck:
      <<: *timing
      test: [CMD, python, -m, satyapan.probe, "web:8000", scheduler]

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    # A host that vanishes in the middle of a transaction gives up its locks within two minutes.
    command: [postgres, -c, tcp_keepalives_idle=60, -c, tcp_keepalives_interval=10, -c, tcp_keepalives_count=5]
    environment:
      POSTGRES_USER: satyapan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      <<: *timing
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, satyapan]

  redis:
    image: redis:7.0-bookworm
    restart: unless-stopped
    # It only carries the ids of jobs that are on record in PostgreSQL, so it need keep nothing.
    command: [redis-server, --save, ""]
    healthcheck:
      <<: *timing
      test: [CMD, redis-cli, ping]

volumes:
  database:
  files:
