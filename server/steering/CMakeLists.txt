steer_module(steering PUBLIC steer_equilibrium PRIVATE Threads::Threads)
