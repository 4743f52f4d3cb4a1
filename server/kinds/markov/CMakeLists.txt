steer_module(markov PUBLIC steer_problem steer_game steer_lp)
