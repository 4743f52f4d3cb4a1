steer_module(service PUBLIC steer_run steer_worker steer_store PRIVATE PkgConfig::SODIUM)
