# population/ is no kind: it is what roads and crowds share.
add_subdirectory(population)

set(kinds tree roads crowd markov)
foreach(kind IN LISTS kinds)
  add_subdirectory(${kind})
endforeach()
list(TRANSFORM kinds PREPEND steer_)
steer_module(kinds PUBLIC ${kinds})
