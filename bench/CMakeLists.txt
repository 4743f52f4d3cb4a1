add_executable(bench_kernel kernel.c)
target_link_libraries(bench_kernel PRIVATE steer_steering)
