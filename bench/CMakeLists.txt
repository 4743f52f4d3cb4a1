add_executable(bench_kernel kernel.c)
target_link_libraries(bench_kernel PRIVATE steer_steering)

add_executable(bench_raw_tcp raw_tcp.c)
target_link_libraries(bench_raw_tcp PRIVATE steer_common)
