# steer_module(NAME [PUBLIC deps...] [PRIVATE deps...])
#
# Makes the static library steer_NAME from the C files in this folder and below, except in folders that are modules
# themselves. Its headers are included by their path below server/, client/ or tests/, and only by targets that link
# it: that is how the build enforces the layering.
function(steer_module name)
  cmake_parse_arguments(ARG "" "" "PUBLIC;PRIVATE" ${ARGN})
  set(include_root "${PROJECT_BINARY_DIR}/modules/${name}")
  file(RELATIVE_PATH path "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}")
  string(REGEX REPLACE "^(server|client|tests)/(.+)" "\\2" path "${path}")
  get_filename_component(parent "${include_root}/${path}" DIRECTORY)
  # Through a link that an earlier layout left, the new one would be made among the sources.
  file(REMOVE_RECURSE "${include_root}")
  file(MAKE_DIRECTORY "${parent}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${include_root}/${path}" SYMBOLIC)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.c *.h)
  list(FILTER sources EXCLUDE REGEX "(^|/)main\\.c$")
  file(GLOB inner_modules RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */CMakeLists.txt)
  foreach(inner IN LISTS inner_modules)
    get_filename_component(inner "${inner}" DIRECTORY)
    list(FILTER sources EXCLUDE REGEX "^${inner}/")
  endforeach()
  add_library(steer_${name} STATIC ${sources})
  set_target_properties(steer_${name} PROPERTIES LINKER_LANGUAGE C)
  # With -I, the compiler would look for every system header in every module first.
  target_compile_options(steer_${name} PUBLIC "-iquote${include_root}")
  target_link_libraries(steer_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

# steer_embed(TARGET SYMBOL FILE)
#
# Builds FILE's bytes into TARGET as `const char SYMBOL[]`, ended by a NUL, and `const size_t SYMBOL_size`.
function(steer_embed target symbol file)
  get_filename_component(input "${file}" ABSOLUTE)
  set(output "${CMAKE_CURRENT_BINARY_DIR}/embedded_${symbol}.c")
  set(script "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake")
  add_custom_command(OUTPUT "${output}" DEPENDS "${input}" "${script}" VERBATIM
    COMMAND "${CMAKE_COMMAND}" "-DINPUT=${input}" "-DOUTPUT=${output}" "-DSYMBOL=${symbol}" -P "${script}")
  target_sources(${target} PRIVATE "${output}")
endfunction()

# steer_generate(PROGRAM FILE DESTINATION ARGUMENTS...)
#
# Installs what PROGRAM prints when given ARGUMENTS, such as the manual page that it writes from its tables.
function(steer_generate program file destination)
  set(output "${PROJECT_BINARY_DIR}/share/${file}")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share")
  add_custom_command(TARGET ${program} POST_BUILD COMMAND ${program} ${ARGN} > "${output}" BYPRODUCTS "${output}")
  install(FILES "${output}" DESTINATION "${destination}")
endfunction()
