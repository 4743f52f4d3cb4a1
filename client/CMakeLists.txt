# Nothing here links a target of server/, so a learner cannot see the game.
add_subdirectory(link)
add_subdirectory(learner)
add_subdirectory(report)
add_subdirectory(cli)
