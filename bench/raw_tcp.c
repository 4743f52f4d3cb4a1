/* bench_raw_tcp SEATS ROUNDS UP DOWN: the least that a networked round can cost.
 *
 * One process reads UP bytes from each of SEATS others over loopback TCP, and then writes DOWN bytes to each.
 * There is no other work. Prints the seconds that ROUNDS such rounds took. */
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/text/number.h"

enum {
    MOST_SEATS = 64,
    MOST_BYTES = 1 << 16,
    ARGUMENTS = 4
};

struct plan {
    int64_t seats;
    int64_t rounds;
    int64_t up;
    int64_t down;
    char bytes[MOST_BYTES];
};

static void require(bool holds, const char *what)
{
    if (!holds) {
        perror(what);
        exit(EXIT_FAILURE);
    }
}

static int without_delay(int connection)
{
    require(connection >= 0 && setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int)) == 0,
            "socket");
    return connection;
}

static void put(int connection, const struct plan *plan, int64_t size)
{
    require(send(connection, plan->bytes, (size_t)size, 0) == size, "send");
}

static void take(int connection, struct plan *plan, int64_t size)
{
    require(recv(connection, plan->bytes, (size_t)size, MSG_WAITALL) == size, "recv");
}

static void play_seat(const struct sockaddr_in *address, struct plan *plan)
{
    int connection = without_delay(socket(AF_INET, SOCK_STREAM, 0));
    require(connect(connection, (const struct sockaddr *)address, sizeof *address) == 0, "connect");
    for (int64_t round = 0; round < plan->rounds; round++) {
        put(connection, plan, plan->up);
        take(connection, plan, plan->down);
    }
}

static double mediate(int listener, struct plan *plan)
{
    int connections[MOST_SEATS] = {0};
    for (int64_t seat = 0; seat < plan->seats; seat++) {
        connections[seat] = without_delay(accept(listener, NULL, NULL));
    }
    double start = clock_seconds();
    for (int64_t round = 0; round < plan->rounds; round++) {
        for (int64_t seat = 0; seat < plan->seats; seat++) {
            take(connections[seat], plan, plan->up);
        }
        for (int64_t seat = 0; seat < plan->seats; seat++) {
            put(connections[seat], plan, plan->down);
        }
    }
    return clock_seconds() - start;
}

static bool read_number(const char *text, int64_t most, int64_t *number)
{
    return number_parse_integer(text, strlen(text), number) && *number >= 1 && *number <= most;
}

int main(int count, char **arguments)
{
    struct plan plan = {0};
    if (count != 1 + ARGUMENTS || !read_number(arguments[1], MOST_SEATS, &plan.seats) ||
        !read_number(arguments[2], INT64_MAX, &plan.rounds) ||
        !read_number(arguments[3], MOST_BYTES, &plan.up) ||
        !read_number(arguments[4], MOST_BYTES, &plan.down)) {
        fprintf(stderr, "expected SEATS (up to %d), ROUNDS, UP and DOWN (up to %d bytes)\n", MOST_SEATS,
                MOST_BYTES);
        return EXIT_FAILURE;
    }
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    require(listener >= 0 && bind(listener, (struct sockaddr *)&address, size) == 0 &&
                listen(listener, MOST_SEATS) == 0 &&
                getsockname(listener, (struct sockaddr *)&address, &size) == 0,
            "listen");
    for (int64_t seat = 0; seat < plan.seats; seat++) {
        pid_t child = fork();
        require(child >= 0, "fork");
        if (child == 0) {
            play_seat(&address, &plan);
            return EXIT_SUCCESS;
        }
    }
    printf("%.6f\n", mediate(listener, &plan));
    for (int64_t seat = 0; seat < plan.seats; seat++) {
        wait(NULL);
    }
    return EXIT_SUCCESS;
}
