# The image in which the user's own learners and rule play. docker/experiment makes its context: the Python
# client as steer_client/, and the folder SOURCES as sources/.
ARG IMAGE=steer:local
FROM ${IMAGE}
USER root
ARG PACKAGES=""
RUN apt-get -qq update \
    && DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends python3-numpy ${PACKAGES} \
    && rm -rf /var/lib/apt/lists/*
COPY steer_client /usr/lib/python3/dist-packages/steer_client
COPY --chown=steer:steer sources /home/steer/sources
WORKDIR /home/steer/sources
RUN if [ -f requirements.txt ]; then PIP_BREAK_SYSTEM_PACKAGES=1 pip install -q -r requirements.txt; fi
USER 10001:10001
RUN if [ -f Makefile ]; then make; fi
WORKDIR /home/steer
