steer_module(common PUBLIC m)
