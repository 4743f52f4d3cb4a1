steer_module(cli PUBLIC steer_link PRIVATE steer_report steer_learner PkgConfig::SODIUM)

add_executable(steer main.c)
target_link_libraries(steer PRIVATE steer_cli)
install(TARGETS steer)

# The program writes its own manual page and completion scripts from its tables.
function(steer_generate file destination)
  set(output "${PROJECT_BINARY_DIR}/share/${file}")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share")
  add_custom_command(TARGET steer POST_BUILD COMMAND steer ${ARGN} > "${output}" BYPRODUCTS "${output}")
  install(FILES "${output}" DESTINATION "${destination}")
endfunction()

steer_generate(steer.1 "${CMAKE_INSTALL_MANDIR}/man1" manual)
steer_generate(steer.bash "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" completion bash)
steer_generate(_steer "${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions" completion zsh)
