/* The formats' entry points. They are in C because clap_entry is data, which NativeAOT cannot export, and because the
   runtime aborts on a processor that it was not compiled for: the choice of build must be made before it starts. */
#define _GNU_SOURCE
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef _WIN32
#include <intrin.h>
#include <windows.h>
#define EXPORT __declspec(dllexport)
#else
#include <dlfcn.h>
#include <signal.h>
#define EXPORT __attribute__((visibility("default")))
#endif

/* The same numbers as in Exports.cs. */
enum { LADSPA, LV2, CLAP, VST3 };

typedef void *Enter(int format, uintptr_t argument);
extern Enter pad_enter;

#if defined(__x86_64__) || defined(_M_X64)

#ifdef _WIN32
static void cpuid(unsigned leaf, unsigned registers[4]) { __cpuidex((int *)registers, (int)leaf, 0); }

static unsigned saved_registers(void) { return (unsigned)_xgetbv(0); }

static Enter *load_baseline(void)
{
    HMODULE self;
    wchar_t path[4096];
    DWORD by_address = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    if (!GetModuleHandleExW(by_address, (LPCWSTR)load_baseline, &self) || !GetModuleFileNameW(self, path, 4000))
        return NULL;
    wcscat_s(path, 4096, L".baseline");
    HMODULE baseline = LoadLibraryW(path);
    return baseline ? (Enter *)GetProcAddress(baseline, "pad_enter") : NULL;
}
#else
static void cpuid(unsigned leaf, unsigned r[4])
{
    __asm__("cpuid" : "=a"(r[0]), "=b"(r[1]), "=c"(r[2]), "=d"(r[3]) : "a"(leaf), "c"(0));
}

static unsigned saved_registers(void)
{
    unsigned low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}

static Enter *load_baseline(void)
{
    Dl_info self;
    char path[4096];
    if (!dladdr((void *)load_baseline, &self))
        return NULL;
    snprintf(path, sizeof path, "%s.baseline", self.dli_fname);
    void *baseline = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    return baseline ? (Enter *)dlsym(baseline, "pad_enter") : NULL;
}
#endif

static bool has(unsigned leaf, int which, unsigned bits)
{
    unsigned registers[4];
    cpuid(leaf & 0x80000000u, registers);
    if (registers[0] < leaf)
        return false;
    cpuid(leaf, registers);
    return (registers[which] & bits) == bits;
}

static bool is_x86_64_v3(void)
{
    enum { EBX = 1, ECX = 2 };
    unsigned fma_movbe_osxsave_avx_f16c = 1u << 12 | 1u << 22 | 1u << 27 | 1u << 28 | 1u << 29;
    unsigned bmi1_avx2_bmi2 = 1u << 3 | 1u << 5 | 1u << 8, lzcnt = 1u << 5, xmm_ymm = 6;
    return has(1, ECX, fma_movbe_osxsave_avx_f16c) && has(7, EBX, bmi1_avx2_bmi2) && has(0x80000001u, ECX, lzcnt)
        && (saved_registers() & xmm_ymm) == xmm_ymm;
}

static Enter *choose_build(void) { return is_x86_64_v3() ? pad_enter : load_baseline(); }

#else
static Enter *choose_build(void) { return pad_enter; }
#endif

static void *enter(int format, uintptr_t argument)
{
    Enter *build = choose_build();
    if (!build) {
        fputs("PadRealtime: this processor needs the .baseline file that `pad plugins install` adds\n", stderr);
        return NULL;
    }

#ifdef _WIN32
    return build(format, argument);
#else
    /* The runtime ignores SIGPIPE when it starts, which is not a plugin's to decide. */
    struct sigaction hosts;
    sigaction(SIGPIPE, NULL, &hosts);
    void *result = build(format, argument);
    sigaction(SIGPIPE, &hosts, NULL);
    return result;
#endif
}

EXPORT const void *ladspa_descriptor(unsigned long index) { return enter(LADSPA, index); }

EXPORT const void *lv2_descriptor(uint32_t index) { return enter(LV2, index); }

static bool clap_init(const char *path) { return true; }

static void clap_deinit(void) {}

static const void *clap_get_factory(const char *id) { return enter(CLAP, (uintptr_t)id); }

EXPORT const struct {
    uint32_t major, minor, revision;
    bool (*init)(const char *path);
    void (*deinit)(void);
    const void *(*get_factory)(const char *id);
} clap_entry = {1, 2, 0, clap_init, clap_deinit, clap_get_factory};

EXPORT void *GetPluginFactory(void) { return enter(VST3, 0); }

#if defined(_WIN32)
EXPORT bool InitDll(void) { return true; }
EXPORT bool ExitDll(void) { return true; }
#elif defined(__APPLE__)
EXPORT bool bundleEntry(void *bundle) { return true; }
EXPORT bool bundleExit(void) { return true; }
#else
EXPORT bool ModuleEntry(void *library) { return true; }
EXPORT bool ModuleExit(void) { return true; }
#endif
