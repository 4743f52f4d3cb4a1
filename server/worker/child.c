/* The worker's side: reads one job, does it, and sends the result. */
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <sodium.h>
#include <string.h>
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/text/text.h"
#include "problem/problem.h"
#include "run/inquiry.h"
#include "run/request/request.h"
#include "worker/channel.h"
#include "worker/memory.h"

/* On top of what the program and its libraries have mapped already. */
static void limit_memory(int64_t bytes)
{
#ifdef STEER_SANITIZED
    (void)bytes; /* the sanitizers map terabytes */
#else
    struct rlimit limit;
    rlim_t wanted = (rlim_t)bytes + memory_in_use().mapped;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && wanted < limit.rlim_cur) {
        limit.rlim_cur = wanted;
        setrlimit(RLIMIT_AS, &limit);
    }
#endif
}

static void send_progress(void *context, const struct solve_progress *progress)
{
    /* Names only flags that were not given. */
    static const char *const advice[2][2] = {
        {"", ". --gap takes an equilibrium that is near enough"},
        {". --best-effort takes the best equilibrium found",
         ". --best-effort takes the best equilibrium found, and --gap one that is near enough"}};
    const struct solve_terms *terms = &((const struct request *)context)->problem.terms;
    struct worker_frame frame = {.lower = progress->lower, .upper = progress->upper};
    if (!isnan(progress->lower) || progress->has_answer) {
        text_copy(frame.advice, sizeof frame.advice, advice[!terms->best_effort][terms->gap == 0]);
    }
    text_copy(frame.phase, sizeof frame.phase, progress->phase);
    channel_write(CHANNEL_DESCRIPTOR, &frame, sizeof frame);
}

static void send_solution(void *context, const struct solution *solution)
{
    const struct request *request = context;
    const struct solve_terms *terms = &request->problem.terms;
    double price = solution_price(solution, request->problem.game.players);
    if (!terms->best_effort && !solve_allows_price(terms, price)) {
        struct worker_frame news = {.price = price, .priced_value = solution->value};
        channel_write(CHANNEL_DESCRIPTOR, &news, sizeof news);
        return;
    }
    SCOPED(buffer_free) struct buffer bytes = {0};
    solution_save(solution, &request->problem.game, &bytes);
    struct worker_frame frame = {
        .lower = solution->net_value, .upper = solution->upper_bound, .size = bytes.size};
    if (!bytes.failed && channel_write(CHANNEL_DESCRIPTOR, &frame, sizeof frame)) {
        channel_write(CHANNEL_DESCRIPTOR, bytes.data, bytes.size);
    }
}

/* A folder of solutions, a file per problem, that several daemons may share. It is only ever an aid: a file
 * that cannot be opened, read or written means that the problem is solved again. A file is the BLAKE2b digest
 * of a stored solution, and then that solution. */

/* Opens the problem's file and waits for its lock, which lasts until the process ends. -1 on failure. */
static int cache_open(const char *folder, const struct request *request)
{
    char name[2 * REQUEST_DIGEST_SIZE + 1];
    char path[PATH_MAX];
    sodium_bin2hex(name, sizeof name, request->problem_digest, REQUEST_DIGEST_SIZE);
    if (folder[0] == '\0' ||
        snprintf(path, sizeof path, "%s/%s.solution", folder, name) >= (int)sizeof path) {
        return -1;
    }
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file >= 0) {
        flock(file, LOCK_EX);
    }
    return file;
}

static void digest_of(const struct buffer *bytes, unsigned char digest[crypto_generichash_BYTES])
{
    crypto_generichash(digest, crypto_generichash_BYTES, (const unsigned char *)bytes->data, bytes->size,
                       NULL, 0);
}

/* Fills the empty `bytes`, and is true, only if the file holds a whole solution for this game. */
static bool cache_read(int file, const struct game_outline *game, struct buffer *bytes)
{
    unsigned char stored[crypto_generichash_BYTES];
    unsigned char digest[crypto_generichash_BYTES];
    struct stat facts;
    bool whole = file >= 0 && fstat(file, &facts) == 0 && channel_read(file, stored, sizeof stored) &&
                 channel_read_buffer(file, bytes, (size_t)facts.st_size - sizeof stored);
    if (whole) {
        struct cursor cursor = cursor_make(bytes->data, bytes->size);
        SCOPED(solution_free) struct solution solution = {0};
        struct error error = {0};
        digest_of(bytes, digest);
        whole = memcmp(stored, digest, sizeof digest) == 0 &&
                solution_load(&cursor, game, &solution, &error) == STATUS_OK;
    }
    if (!whole) {
        buffer_clear(bytes);
    }
    return whole;
}

static void cache_write(int file, const struct buffer *bytes)
{
    unsigned char digest[crypto_generichash_BYTES];
    digest_of(bytes, digest);
    if (file >= 0 && ftruncate(file, 0) == 0 && lseek(file, 0, SEEK_SET) == 0 &&
        channel_write(file, digest, sizeof digest)) {
        channel_write(file, bytes->data, bytes->size);
    }
}

static enum status solve(struct request *request, const struct game_limits *limits,
                         const struct buffer *question, int cache, struct job_result *result,
                         struct error *error)
{
    result->reused = cache_read(cache, &request->problem.game, &result->bytes);
    if (result->reused) {
        return STATUS_OK;
    }
    SCOPED(solution_free) struct solution solution = {0};
    struct solve_watcher watcher = {send_progress, send_solution, request};
    TRY(question->size > 0
            ? inquiry_solve(request, question, limits, &watcher, &solution, error)
            : request->problem.game.kind->solve(&request->problem, limits, &watcher, &solution, error));
    solution_save(&solution, &request->problem.game, &result->bytes);
    TRY(buffer_status(&result->bytes, error));
    cache_write(cache, &result->bytes);
    return STATUS_OK;
}

static ssize_t append_to_buffer(void *buffer, const char *bytes, size_t size)
{
    buffer_append(buffer, bytes, size);
    return (ssize_t)size;
}

static enum status write_lp(const struct request *request, const struct game_limits *limits,
                            struct buffer *text, struct error *error)
{
    FILE *file = fopencookie(text, "w", (cookie_io_functions_t){.write = append_to_buffer});
    TRY(memory_status(file != NULL, error));
    enum status status = inquiry_write_lp(request, limits, file, error);
    fclose(file);
    TRY(status);
    return buffer_status(text, error);
}

static enum status work(const struct job_header *header, const char *folder, struct buffer *body,
                        const struct buffer *question, struct job_result *result, struct error *error)
{
    SCOPED(request_end_scope) struct request *request = NULL;
    struct request_limits limits = header->limits;
    limits.stored = header->kind == JOB_SOLVE;
    enum status status = request_parse(body->data, body->size, &limits, &request, NULL, error);
    buffer_free(body);
    TRY(status);
    if (header->kind == JOB_WRITE_LP) {
        return write_lp(request, &header->limits.game, &result->bytes, error);
    }
    int cache = question->size > 0 ? -1 : cache_open(folder, request);
    return solve(request, &header->limits.game, question, cache, result, error);
}

int worker_main(void)
{
    struct job_header header;
    SCOPED(buffer_free) struct buffer folder = {0};
    SCOPED(buffer_free) struct buffer body = {0};
    SCOPED(buffer_free) struct buffer question = {0};
    struct job_result result = {0};
    struct worker_frame frame = {.last = true};
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_NAME, "mediator-solver");
    bool done = channel_read(CHANNEL_DESCRIPTOR, &header, sizeof header) && header.daemon == getppid() &&
                channel_read_buffer(CHANNEL_DESCRIPTOR, &folder, header.folder_size) &&
                channel_read_buffer(CHANNEL_DESCRIPTOR, &body, header.body_size) &&
                channel_read_buffer(CHANNEL_DESCRIPTOR, &question, header.question_size);
    if (done) {
        limit_memory(header.max_bytes);
        if (work(&header, buffer_text(&folder), &body, &question, &result, &frame.error) == STATUS_OK) {
            frame.size = result.bytes.size;
        }
        frame.reused = result.reused;
        done = channel_write(CHANNEL_DESCRIPTOR, &frame, sizeof frame) &&
               channel_write(CHANNEL_DESCRIPTOR, result.bytes.data, frame.size);
    }
    buffer_free(&result.bytes);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
