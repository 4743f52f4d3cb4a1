pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(STEER_PYTHON "${PROJECT_SOURCE_DIR}/.venv/bin/python" CACHE FILEPATH "A Python with tests/requirements.txt")

add_subdirectory(support)
add_subdirectory(fuzz)

# unit/MODULE/test_NAME.c is the cmocka program unit.MODULE.NAME, linked with steer_MODULE. Other C files in
# that folder are shared by its tests.
file(GLOB unit_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" unit/*/test_*.c)
foreach(source IN LISTS unit_tests)
  string(REGEX MATCH "^unit/([^/]+)/test_(.+)\\.c$" _ "${source}")
  set(module "${CMAKE_MATCH_1}")
  set(test "unit.${module}.${CMAKE_MATCH_2}")
  file(GLOB shared CONFIGURE_DEPENDS unit/${module}/*.c)
  list(FILTER shared EXCLUDE REGEX "/test_[^/]*$")
  if(shared AND NOT TARGET unit_${module})
    add_library(unit_${module} STATIC ${shared})
    target_link_libraries(unit_${module} PUBLIC steer_${module} steer_support)
  endif()
  add_executable(${test} ${source})
  target_link_libraries(${test} PRIVATE $<TARGET_NAME_IF_EXISTS:unit_${module}> steer_${module} steer_support)
  set_target_properties(${test} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_test(NAME ${test} COMMAND ${test})
  set_tests_properties(${test} PROPERTIES LABELS unit TIMEOUT 300 SKIP_RETURN_CODE 77)
endforeach()

# The tests start Python hundreds of times, so it keeps what it compiles, also where the machine's default is not to.
set(bytecode PYTHONDONTWRITEBYTECODE= "PYTHONPYCACHEPREFIX=${CMAKE_CURRENT_BINARY_DIR}/bytecode")

# e2e/ drives the built programs on loopback. system/ also needs other software: a browser, Docker, Slurm.
# release/ holds today's build to what earlier releases did. long/ runs only with `ctest -C long`.
file(GLOB process_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     e2e/test_*.py system/test_*.py release/test_*.py long/test_*.py)
foreach(source IN LISTS process_tests)
  string(REGEX MATCH "^([^/]+)/test_(.+)\\.py$" _ "${source}")
  set(test "${CMAKE_MATCH_1}.${CMAKE_MATCH_2}")
  set(only "")
  if(CMAKE_MATCH_1 STREQUAL "long")
    set(only CONFIGURATIONS long)
  endif()
  add_test(NAME ${test} WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" ${only}
           COMMAND "${STEER_PYTHON}" -m pytest -q -rs -p no:cacheprovider ${source})
  set_tests_properties(${test} PROPERTIES LABELS ${CMAKE_MATCH_1} TIMEOUT 600
    SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in "
    ENVIRONMENT "STEER_BUILD=${PROJECT_BINARY_DIR};STEER_SANITIZE=${STEER_SANITIZE};${bytecode}")
endforeach()

# The tests compile these themselves. They are listed here for the linter.
file(GLOB released_programs release/*/program.c)
add_library(released_programs OBJECT EXCLUDE_FROM_ALL ${released_programs})

# The longest start first, so that none is left to run alone at the end. Four of them build the project again.
set_tests_properties(system.compose system.package system.wheel system.fuzz system.dashboard
                     PROPERTIES COST 100 TIMEOUT 1800)
set_tests_properties(system.compose PROPERTIES COST 200)
set_property(TEST system.compose system.package system.wheel APPEND PROPERTY LABELS packaging)
set_tests_properties(long.trainers long.own_elsewhere PROPERTIES TIMEOUT 3600)
