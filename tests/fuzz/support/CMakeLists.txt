steer_module(fuzz PUBLIC steer_http)
