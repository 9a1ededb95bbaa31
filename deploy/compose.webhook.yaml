# Webhook replicas on PostgreSQL, behind a proxy that gets its own TLS certificate.
name: pvbot-webhook

services:
  bot:
    extends:
      file: compose.yaml
      service: bot
    environment:
      PVBOT_WEBHOOK_URL: https://${DOMAIN:?set DOMAIN in .env}/telegram
      PVBOT_WEBHOOK_SECRET: ${PVBOT_WEBHOOK_SECRET:?set PVBOT_WEBHOOK_SECRET in .env}
      PVBOT_DATABASE_URL: postgresql://pvbot:${POSTGRES_PASSWORD}@database/pvbot
      PVBOT_METRICS_LISTEN: 0.0.0.0:9090 # for this project's network only: no port is published
    deploy:
      replicas: 2
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:15-bookworm
    environment:
      POSTGRES_USER: pvbot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=pvbot]
      interval: 5s
      retries: 12
    restart: unless-stopped

  proxy:
    image: caddy:2
    environment:
      DOMAIN: ${DOMAIN}
    ports:
      - "80:80"
      - "443:443"
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    restart: unless-stopped

volumes:
  data:
  database:
  certificates:
