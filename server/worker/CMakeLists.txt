steer_module(worker PUBLIC steer_run Threads::Threads PRIVATE PkgConfig::SODIUM)
