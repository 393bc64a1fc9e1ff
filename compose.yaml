# Untested: this file has not been run. See docs/deployment.md.
#
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" > .env
#   docker compose up --build
#
# The log then shows a one-time link that creates the first admin. Any other DOORWARD_ setting goes in .env.

services:
  doorward:
    build: .
    restart: unless-stopped
    # A stop lets requests finish for up to 12 seconds.
    stop_grace_period: 15s
    ports:
      - 127.0.0.1:3000:3000
    env_file:
      - path: .env
        required: false
    environment:
      DOORWARD_URL: ${DOORWARD_URL:-http://localhost:3000}
      DOORWARD_DATABASE_URL: postgres://doorward:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/doorward
      DOORWARD_ATTEMPT_STORE: redis
      DOORWARD_REDIS_URL: redis://redis
      # A proxy on the host arrives from the bridge's gateway. Trust that only while the port is on 127.0.0.1.
      DOORWARD_TRUSTED_PROXIES: ${DOORWARD_TRUSTED_PROXIES:-${BRIDGE_NETWORK:-172.29.86}.1}
      # These may also come from the shell.
      DOORWARD_SECRET:
      DOORWARD_REQUIRE_SECOND_FACTOR:
      DOORWARD_SMTP_URL:
      DOORWARD_MAIL_FROM:
      DOORWARD_ADMIN_EMAILS:
      DOORWARD_OIDC_DISCOVERY_URL:
      DOORWARD_OIDC_CLIENT_ID:
      DOORWARD_OIDC_CLIENT_SECRET:
      DOORWARD_OIDC_ROLE_MAP:
      DOORWARD_OIDC_ROLE_CLAIMS:
      DOORWARD_OIDC_SCOPES:
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_started

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: doorward
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, doorward]
      interval: 2s
      retries: 30

  # It holds only the attempts of the current windows, so it needs no disk.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, "", --maxmemory, 256mb, --maxmemory-policy, volatile-ttl]

# Fixed, so that the gateway's address is known. Set BRIDGE_NETWORK to three other numbers if these are taken.
networks:
  default:
    ipam:
      config:
        - subnet: ${BRIDGE_NETWORK:-172.29.86}.0/24
          gateway: ${BRIDGE_NETWORK:-172.29.86}.1

volumes:
  postgres:
