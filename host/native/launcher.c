/* The `pad` that users start. It becomes the native build where that can run, and otherwise the managed one. It is in C
   because the native runtime aborts on a processor that it was not compiled for, and the managed one is slow to start.
   The build defines LEVEL, the x86-64 level of the native build, and STORE, where `dotnet tool` keeps the package. */
#define _GNU_SOURCE
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool processor_runs_native(void)
{
    bool runs = true;
#if LEVEL >= 2
    runs = __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("popcnt");
#endif
#if LEVEL >= 3
    runs = runs && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
#endif
#if LEVEL >= 4
    runs = runs && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq")
        && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512cd");
#endif
    return runs;
}

static char *path_in(const char *folder, const char *name)
{
    char *path;
    return asprintf(&path, "%s/%s", folder, name) < 0 ? NULL : path;
}

int main(int count, char **arguments)
{
    char *folder = realpath("/proc/self/exe", NULL);
    if (!folder) {
        perror("pad: /proc/self/exe");
        return 1;
    }

    /* An entry that starts pad at login must name this file, which an upgrade does not move. */
    setenv("PAD_LAUNCHER", folder, true);
    *strrchr(folder, '/') = '\0';
    if (access(path_in(folder, "pad.dll"), F_OK) != 0)
        folder = path_in(folder, STORE);

    const char *managed = getenv("PAD_MANAGED");
    bool needs_managed = (managed && strcmp(managed, "1") == 0) || (count > 1 && strcmp(arguments[1], "studio") == 0);
    if (!needs_managed && processor_runs_native())
        execv(path_in(folder, "native/pad"), arguments);
    execv(path_in(folder, "managed/pad"), arguments);

    /* NuGet lets only the user who installed a package run its files. */
    char **hosted = calloc(count + 3, sizeof *hosted);
    hosted[0] = "dotnet";
    hosted[1] = path_in(folder, "pad.dll");
    for (int i = 1; i < count; i++)
        hosted[i + 1] = arguments[i];
    if (getenv("DOTNET_ROOT"))
        execv(path_in(getenv("DOTNET_ROOT"), "dotnet"), hosted);
    execvp("dotnet", hosted);
    fprintf(stderr, "pad: nothing in %s can be run, and nor can dotnet: %s\n", folder, strerror(errno));
    return 1;
}
