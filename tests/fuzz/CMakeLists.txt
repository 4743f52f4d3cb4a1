# targets/NAME.c is the libFuzzer program fuzz_NAME. It links only under clang, as scripts/fuzz builds it; other
# builds list it for the linter.
add_subdirectory(support EXCLUDE_FROM_ALL)

file(GLOB targets CONFIGURE_DEPENDS targets/*.c)
foreach(source IN LISTS targets)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(fuzz_${name} EXCLUDE_FROM_ALL "${source}")
  target_link_libraries(fuzz_${name} PRIVATE steer_fuzz)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
