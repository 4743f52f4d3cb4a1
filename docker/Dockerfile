# Build from the project's root: docker build -f docker/Dockerfile -t steer .
ARG BASE_IMAGE=debian:bookworm-slim

FROM ${BASE_IMAGE} AS build
WORKDIR /source
# The tools have a layer of their own, which outlasts changes to the code.
COPY scripts/lib/packages.sh scripts/lib/
RUN bash -ec 'source scripts/lib/packages.sh; need_packages "${BUILD_PACKAGES[@]}" "${DEB_PACKAGES[@]}"'
COPY . .
ARG BUILD_TYPE=Release
RUN scripts/package "-DCMAKE_BUILD_TYPE=${BUILD_TYPE}"

FROM ${BASE_IMAGE}
# The .deb names the libraries that it needs on this base.
COPY --from=build /source/build/steer_*.deb /tmp/steer.deb
RUN apt-get -qq update \
    && DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends \
        /tmp/steer.deb ca-certificates curl jq \
    && rm -rf /tmp/steer.deb /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --create-home --shell /usr/sbin/nologin steer \
    && install -d -o steer -g steer -m 700 /var/lib/mediatord \
        /home/steer/operator /home/steer/seat1 /home/steer/seat2 /home/steer/seat3 /home/steer/rule
COPY docker/role /usr/local/bin/role

USER 10001:10001
WORKDIR /home/steer
EXPOSE 8750
# The second try is for a mediator with TLS, whose certificate does not name this address.
HEALTHCHECK --interval=5s --timeout=5s --start-period=60s \
    CMD curl -fsS --noproxy '*' http://127.0.0.1:8750/v1/health \
        || curl -fsS --noproxy '*' --insecure https://127.0.0.1:8750/v1/health
CMD ["mediatord", "--listen", "0.0.0.0:8750", "--data", "/var/lib/mediatord"]
