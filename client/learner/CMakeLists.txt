steer_module(learner PUBLIC steer_link)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)

# libsteer is this module and what it uses, linked into one object in which only steer.h's names stay visible.
# So the static library's inner names cannot clash with a program's.
set(object "${CMAKE_CURRENT_BINARY_DIR}/libsteer.o")
add_custom_command(OUTPUT "${object}" DEPENDS steer_learner steer_link steer_protocol steer_common VERBATIM
  COMMAND "${CMAKE_LINKER}" -r -o "${object}" --undefined=steer_new $<TARGET_FILE:steer_learner>
          $<TARGET_FILE:steer_link> $<TARGET_FILE:steer_protocol> $<TARGET_FILE:steer_common>
  COMMAND "${CMAKE_OBJCOPY}" --localize-hidden "${object}")
add_custom_target(libsteer_object DEPENDS "${object}")

add_library(libsteer_shared SHARED "${object}")
target_link_libraries(libsteer_shared PRIVATE PkgConfig::CURL PkgConfig::JANSSON m)
set_target_properties(libsteer_shared PROPERTIES EXPORT_NAME steer VERSION ${PROJECT_VERSION} SOVERSION 0)

add_library(libsteer_static STATIC "${object}")
target_link_libraries(libsteer_static INTERFACE curl jansson m)
set_target_properties(libsteer_static PROPERTIES EXPORT_NAME static)

foreach(library libsteer_shared libsteer_static)
  add_dependencies(${library} libsteer_object)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME steer LINKER_LANGUAGE C)
endforeach()

# The examples include <steer.h> as an installed program does. Building them here keeps them under the linter.
file(GLOB examples CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/examples/*.c")
add_library(libsteer_examples OBJECT EXCLUDE_FROM_ALL ${examples})
target_include_directories(libsteer_examples PRIVATE .)

include(CMakePackageConfigHelpers)
set(cmake_dir "${CMAKE_INSTALL_LIBDIR}/cmake/steer")
file(RELATIVE_PATH include_from_lib "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(steer.pc.in steer.pc @ONLY)
write_basic_package_version_file(steer-config-version.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS libsteer_shared libsteer_static EXPORT steer INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT steer NAMESPACE steer:: FILE steer-config.cmake DESTINATION "${cmake_dir}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/steer-config-version.cmake" DESTINATION "${cmake_dir}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/steer.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES steer.h TYPE INCLUDE)
