steer_module(link PUBLIC steer_protocol PRIVATE PkgConfig::CURL)
