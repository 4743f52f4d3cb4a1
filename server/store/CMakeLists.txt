steer_module(store PUBLIC steer_common PRIVATE PkgConfig::SQLITE Threads::Threads)
