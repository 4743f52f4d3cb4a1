set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

add_compile_definitions(_GNU_SOURCE STEER_VERSION="${PROJECT_VERSION}")

# No fused multiply-add: a ledger must not depend on the instruction set.
add_compile_options(-ffp-contract=off -fno-math-errno -fstack-protector-strong
                    -Wall -Wextra -Wpedantic -Wshadow -Wformat=2 -Wvla -Wundef
                    -Wstrict-prototypes -Wmissing-prototypes
                    "SHELL:-include \"${PROJECT_SOURCE_DIR}/common/banned.h\"")
add_link_options(LINKER:--as-needed)

if(STEER_WERROR)
  add_compile_options(-Werror)
endif()

if(STEER_SANITIZE)
  set(STEER_SANITIZE_LEVEL 1 CACHE STRING "The optimisation of a sanitized build, as for -O")
  add_compile_definitions(STEER_SANITIZED)
  add_compile_options(-fsanitize=${STEER_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer
                      -O${STEER_SANITIZE_LEVEL} -g1)
  add_link_options(-fsanitize=${STEER_SANITIZE})
endif()
