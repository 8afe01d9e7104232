# POSTGRES_PASSWORD=… docker compose up --detach --build
# docs/operations.md has the rest: the first administrator, TLS, more workers, backups.

x-plimsoll: &plimsoll
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    DATABASE_URL: postgresql://plimsoll@postgres/plimsoll
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in the environment or in .env}
    # Passed on when they are set:
    PLIMSOLL_TRUSTED_PROXIES:
    PLIMSOLL_SECURE_COOKIES:
    PLIMSOLL_WEB_PROCESSES:
    PLIMSOLL_SESSION_IDLE_HOURS:
    PLIMSOLL_SESSION_DAYS:
    PLIMSOLL_MAX_QUEUED_RUNS:
    PLIMSOLL_RUN_TIME_LIMIT_S:
    PLIMSOLL_LOG_LEVEL:
  depends_on:
    migrate:
      condition: service_completed_successfully

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: plimsoll
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in the environment or in .env}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, plimsoll]
      interval: 3s
      retries: 40

  migrate:
    <<: *plimsoll
    command: [migrate]
    restart: "no"
    healthcheck:
      disable: true
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *plimsoll
    command: [serve, --host, 0.0.0.0, --workers, "0"]
    ports:
      - 127.0.0.1:8000:8000 # for a TLS proxy on this host
    volumes:
      - backups:/data

  worker:
    <<: *plimsoll
    command: [worker]
    healthcheck:
      disable: true # the image's check asks the web server; /healthz counts the live workers
    deploy:
      replicas: 2

volumes:
  database:
  backups:
