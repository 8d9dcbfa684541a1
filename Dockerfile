FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY . .
# Packing installs and builds first.
RUN mkdir /packed && npm pack --pack-destination /packed

FROM node:22-bookworm-slim
COPY --from=build /packed /packed
RUN npm install --global --ignore-scripts /packed/*.tgz \
  && npm cache clean --force \
  && install --directory --owner node --group node /data
ENV NODE_ENV=production WEIR_HOST=0.0.0.0 WEIR_PORT=8080
USER node
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.WEIR_PORT}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["weir"]
CMD ["serve"]
