# Data flows down this list, and includes point back up it.
add_subdirectory(game)
add_subdirectory(equilibrium)
add_subdirectory(steering)
add_subdirectory(web)
