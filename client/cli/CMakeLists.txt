steer_module(cli PUBLIC steer_link PRIVATE steer_report steer_learner PkgConfig::SODIUM)

add_executable(steer main.c)
target_link_libraries(steer PRIVATE steer_cli)
install(TARGETS steer)

steer_generate(steer steer.1 "${CMAKE_INSTALL_MANDIR}/man1" manual)
steer_generate(steer steer "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" completion bash)
steer_generate(steer _steer "${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions" completion zsh)
