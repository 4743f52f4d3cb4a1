# One experiment: a mediator, and a container per learner. docker/experiment builds the image and starts them.
#
# Tokens travel in volumes. A learner mounts its own seats' and no other.

x-container: &container
  image: ${IMAGE:-steer:local}
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-client: &client
  <<: *container
  healthcheck: {disable: true}
  environment:
    STEER_URL: http://mediator:8750
    STEER_PATIENCE: ${PATIENCE:-600}
    no_proxy: mediator

x-player: &player
  <<: *client
  image: ${PLAYER_IMAGE:-steer:local}
  restart: on-failure

services:
  mediator:
    <<: *container
    command: role mediator
    restart: on-failure
    environment:
      MEDIATORD_SEAT_TIMEOUT: ${MEDIATORD_SEAT_TIMEOUT:-}
    volumes:
      - data:/var/lib/mediatord
      - operator:/home/steer/operator

  operator:
    <<: *client
    entrypoint: role
    logging: {driver: none}
    volumes:
      - operator:/home/steer/operator
      - seat1:/home/steer/seat1
      - seat2:/home/steer/seat2
      - seat3:/home/steer/seat3
      - rule:/home/steer/rule

  learner1:
    <<: *player
    command: role learner 1
    volumes: ["seat1:/home/steer/seat1"]

  learner2:
    <<: *player
    command: role learner 2
    volumes: ["seat2:/home/steer/seat2"]

  learner3:
    <<: *player
    command: role learner 3
    volumes: ["seat3:/home/steer/seat3"]

  rule:
    <<: *player
    command: role rule
    volumes: ["rule:/home/steer/rule"]

networks:
  default:
    internal: true

volumes:
  data:
  operator:
  seat1:
  seat2:
  seat3:
  rule:
