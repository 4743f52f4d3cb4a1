steer_module(equilibrium PUBLIC steer_game PRIVATE GLPK::GLPK SuiteSparse::AMD)
