services:
  scopewright:
    build: .
    restart: unless-stopped
    stop_grace_period: 30s
    ports:
      - 127.0.0.1:3000:3000
    environment:
      DATABASE_URL: postgres://scopewright@postgres/scopewright
      # Apart from the URL, so that it needs no percent-encoding.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for example in .env}
      SCOPEWRIGHT_PUBLIC_URL: ${SCOPEWRIGHT_PUBLIC_URL:-http://127.0.0.1:3000}
      SCOPEWRIGHT_TRUSTED_PROXIES: ${SCOPEWRIGHT_TRUSTED_PROXIES:-}
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: scopewright
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for example in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: during its first start the server listens only on a socket, and then restarts.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=scopewright]
      interval: 2s
      retries: 30

volumes:
  database:
