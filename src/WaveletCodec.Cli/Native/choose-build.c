// Native AOT fixes the instruction set when it compiles and cannot choose AVX-512 at run time. So Linux x64 gets a
// second build, which takes over the process where the processor can run it. Both give the same bytes.
// This is C because it has to run before the runtime starts, which would otherwise start twice.

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int may_use_avx512(void)
{
    const char *setting = getenv("DOTNET_EnableAVX512");
    __builtin_cpu_init();
    return !(setting && strcmp(setting, "0") == 0)
        && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd")
        && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
}

// glibc hands a constructor the arguments of main. If the other build is missing, this one carries on.
__attribute__((constructor(101))) static void choose_build(int count, char **arguments)
{
    static const char wider[] = "/avx512/wavelet";
    char path[PATH_MAX] = {0};
    if (count > 0 && may_use_avx512() && readlink("/proc/self/exe", path, sizeof path - sizeof wider) > 0)
    {
        strcpy(strrchr(path, '/'), wider);
        execv(path, arguments);
    }
}
