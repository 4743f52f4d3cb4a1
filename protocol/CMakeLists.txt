steer_module(protocol PUBLIC steer_common PkgConfig::JANSSON)
