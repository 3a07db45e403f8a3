# Postgres, one server and two workers. Make the secrets once, keep the file, then start:
#
#   printf 'POSTGRES_PASSWORD=%s\nHOOKHOLD_ADMIN_TOKEN=%s\nHOOKHOLD_MASTER_KEY=%s\n' \
#     "$(openssl rand -hex 16)" "$(openssl rand -hex 32)" "$(openssl rand -base64 32)" > .env
#   docker compose up --scale worker=4
name: hookhold

x-hookhold: &hookhold
  build: .
  restart: unless-stopped
  # Long enough for the sends in flight to finish, so that a restart repeats none.
  stop_grace_period: 30s
  depends_on:
    postgres:
      condition: service_healthy

x-settings: &settings
  HOOKHOLD_DATABASE_URL: postgres://hookhold:${POSTGRES_PASSWORD:?make .env as the top of docker-compose.yml shows}@postgres:5432/hookhold?sslmode=disable
  HOOKHOLD_MASTER_KEY: ${HOOKHOLD_MASTER_KEY:?make .env as the top of docker-compose.yml shows}
  HOOKHOLD_METRICS_LISTEN: 0.0.0.0:9090
  HOOKHOLD_EGRESS_ALLOW: ${HOOKHOLD_EGRESS_ALLOW:-}
  HOOKHOLD_ALLOW_HTTP: ${HOOKHOLD_ALLOW_HTTP:-false}

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    # Each Hookhold process opens up to 21.
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: hookhold
      POSTGRES_DB: hookhold
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?make .env as the top of docker-compose.yml shows}
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=hookhold]
      interval: 2s
      retries: 30
    volumes:
      - postgres:/var/lib/postgresql/data

  server:
    <<: *hookhold
    command: [hookhold-server]
    environment:
      <<: *settings
      HOOKHOLD_LISTEN: 0.0.0.0:8080
      HOOKHOLD_WORKER: "false"
      HOOKHOLD_ADMIN_TOKEN: ${HOOKHOLD_ADMIN_TOKEN:?make .env as the top of docker-compose.yml shows}
    ports:
      - 127.0.0.1:8080:8080

  worker:
    <<: *hookhold
    command: [hookhold-worker]
    environment: *settings
    deploy:
      replicas: 2

volumes:
  postgres:
