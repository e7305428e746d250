// The functions of wavelet.h on Unix. Each passes its call on to managed code, in a runtime that belongs to this process.
//
// A .NET runtime does not survive a fork: the child has its list of threads, and the locks that they held, but not the threads.
// So a child leaves the runtime that it inherits alone, and starts a new one from a copy of this library.

#define _GNU_SOURCE
#include "wavelet.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define MANAGED(name) ((__typeof__(wavelet_##name) *)dlsym(runtime, "wavelet_managed_" #name))
#define FORWARD(name, ...) (enter() ? MANAGED(name)(__VA_ARGS__) : WAVELET_FAILED)

static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static char own_path[PATH_MAX];
static void *own_library, *runtime;
static int is_own_runtime_used;
static _Thread_local char failure[512];

static void *fail(const char *what, const char *why)
{
    snprintf(failure, sizeof failure, "%s: %s.", what, why);
    return NULL;
}

// The loader knows a library by its name too, so the copy must not share one with the copy of a parent.
static int create_copy(char *path)
{
#ifdef __linux__
    static int last_number;
    int memory = memfd_create("libwavelet", MFD_CLOEXEC), copy = fcntl(memory, F_DUPFD_CLOEXEC, last_number + 1);
    close(memory);
    snprintf(path, PATH_MAX, "/proc/self/fd/%d", copy);
    if (copy >= 0 && access(path, X_OK) == 0)
    {
        return last_number = copy;
    }

    close(copy);
#endif
    const char *folder = getenv("TMPDIR");
    snprintf(path, PATH_MAX, "%s/libwavelet-XXXXXX", folder ? folder : "/tmp");
    return mkstemp(path);
}

static void *load_copy(void)
{
    static const char what[] = "A forked child could not load its copy of the library";
    static char piece[1 << 16];
    char path[PATH_MAX];
    int original = open(own_path, O_RDONLY | O_CLOEXEC), copy = original < 0 ? -1 : create_copy(path);
    ssize_t count = -1;
    while (copy >= 0 && (count = read(original, piece, sizeof piece)) > 0 && write(copy, piece, count) == count)
    {
    }

    void *library = count != 0 ? fail(what, strerror(errno)) : dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (count == 0 && !library)
    {
        fail(what, dlerror());
    }

    if (copy >= 0)
    {
        unlink(path);
    }

    close(copy);
    close(original);
    return library;
}

static void *start(void)
{
#ifdef NEEDS_AVX2
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2"))
    {
        return fail("This processor lacks AVX2", "build the library with IlcInstructionSet=x86-64-v2");
    }
#endif
    if (!own_library)
    {
        return fail("The library could not find its own file", own_path);
    }

    void *runtime = is_own_runtime_used ? load_copy() : own_library;
    is_own_runtime_used = 1;
    if (runtime)
    {
        // The first call starts the runtime, which would make the whole program ignore broken pipes.
        struct sigaction on_broken_pipe;
        sigaction(SIGPIPE, NULL, &on_broken_pipe);
        MANAGED(error)();
        sigaction(SIGPIPE, &on_broken_pipe, NULL);
    }

    return runtime;
}

static int enter(void)
{
    failure[0] = 0;
    pthread_mutex_lock(&starting);
    int is_ready = runtime || (runtime = start());
    pthread_mutex_unlock(&starting);
    return is_ready;
}

static void in_child(void)
{
    runtime = NULL;
    pthread_mutex_init(&starting, NULL);
}

// The path is resolved now, since the program may change its folder later.
__attribute__((constructor)) static void on_load(void)
{
    Dl_info self;
    if (dladdr(own_path, &self) && realpath(self.dli_fname, own_path))
    {
        own_library = dlopen(self.dli_fname, RTLD_NOW | RTLD_NOLOAD);
    }

    pthread_atfork(NULL, NULL, in_child);
}

static void clear(wavelet_bytes *result)
{
    if (result)
    {
        *result = (wavelet_bytes){0};
    }
}

wavelet_status wavelet_identify(const void *file, size_t size, const wavelet_decode_options *options, wavelet_image *image, wavelet_info *info)
{
    return FORWARD(identify, file, size, options, image, info);
}

wavelet_status wavelet_decode(const void *file, size_t size, const wavelet_decode_options *options, const wavelet_image *image)
{
    return FORWARD(decode, file, size, options, image);
}

wavelet_status wavelet_metadata(const void *file, size_t size, const wavelet_decode_options *options, int32_t kind, wavelet_bytes *result)
{
    clear(result);
    return FORWARD(metadata, file, size, options, kind, result);
}

wavelet_status wavelet_encode(const wavelet_image *image, const wavelet_encode_options *options, wavelet_bytes *result)
{
    clear(result);
    return FORWARD(encode, image, options, result);
}

wavelet_status wavelet_encode_pages(const wavelet_image *const *pages, size_t count, const wavelet_encode_options *options, wavelet_bytes *result)
{
    clear(result);
    return FORWARD(encode_pages, pages, count, options, result);
}

// Managed code takes a result's memory from malloc, so freeing it needs no runtime.
void wavelet_free(wavelet_bytes *result)
{
    free(result ? (void *)result->data : NULL);
    clear(result);
}

const char *wavelet_error(void)
{
    return failure[0] || !enter() ? failure : MANAGED(error)();
}
