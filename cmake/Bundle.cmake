# Run by steer_embed_web: writes STYLES, LIBRARY and the module ENTRY to OUTPUT as inline HTML elements.
#
# An inline script cannot import, so the modules are joined into one, each after those that it imports. That
# takes named imports only, `export` only before a declaration, and no top-level name used twice.
cmake_minimum_required(VERSION 3.18)

# Adds `module` to the caller's `script`, unless it is in the caller's `joined`.
function(join_module module)
  if(module IN_LIST joined)
    return()
  endif()
  list(APPEND joined "${module}")
  get_filename_component(folder "${module}" DIRECTORY)
  file(READ "${module}" text)
  string(REGEX MATCHALL "\nimport {[^}]*} from \"[^\"]*\"" imports "${text}")
  foreach(import IN LISTS imports)
    string(REGEX MATCH "\"(.*)\"" _ "${import}")
    get_filename_component(imported "${CMAKE_MATCH_1}" ABSOLUTE BASE_DIR "${folder}")
    join_module("${imported}")
  endforeach()
  string(REGEX REPLACE "\nimport {[^}]*} from \"[^\"]*\";" "" text "${text}")
  string(REPLACE "\nexport " "\n" text "${text}")
  set(script "${script}${text}" PARENT_SCOPE)
  set(joined "${joined}" PARENT_SCOPE)
endfunction()

set(style "")
foreach(sheet IN LISTS STYLES)
  file(READ "${sheet}" text)
  string(APPEND style "${text}")
endforeach()

file(READ "${LIBRARY}" library)
string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" library "${library}")

set(script "")
set(joined "")
join_module("${ENTRY}")

file(WRITE "${OUTPUT}" "<style>\n${style}</style>\n<script>\n${library}</script>\n"
                       "<script type=\"module\">\n${script}</script>\n")
