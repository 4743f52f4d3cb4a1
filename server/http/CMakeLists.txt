steer_module(http PUBLIC steer_service PRIVATE steer_web PkgConfig::MICROHTTPD)
steer_embed(steer_http http_contract "${PROJECT_SOURCE_DIR}/protocol/openapi.yaml")
