# steer_embed_web(TARGET PAGE [WITHOUT_CHARTS])
#
# Bundles main.js of web/PAGE with Chart.js and all that it imports, and builds the results into TARGET, as
# steer_embed does, under the names PAGE_script and PAGE_style. esbuild escapes what would end a <script> element.
function(steer_embed_web target page)
  set(web "${PROJECT_SOURCE_DIR}/web")
  set(bundle "${CMAKE_CURRENT_BINARY_DIR}/${page}")
  file(GLOB sources CONFIGURE_DEPENDS "${web}/common/*" "${web}/charts/*" "${web}/views/*" "${web}/${page}/*")
  if(NOT "WITHOUT_CHARTS" IN_LIST ARGN)
    set(inject "--inject:${CHART_JS}")
  endif()
  add_custom_command(OUTPUT "${bundle}.js" "${bundle}.css" DEPENDS ${sources} "${CHART_JS}" VERBATIM
    COMMAND "${ESBUILD}" "${web}/${page}/main.js" ${inject} --bundle --format=esm --minify
            --log-level=warning "--outfile=${bundle}.js")
  steer_embed(${target} ${page}_script "${bundle}.js")
  steer_embed(${target} ${page}_style "${bundle}.css")
endfunction()
