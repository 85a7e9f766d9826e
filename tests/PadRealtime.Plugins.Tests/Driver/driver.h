// What the driver needs from a plugin format. Each back end is written against that format's headers in Debian, so a
// mistake in the plugins' own declarations cannot be repeated here.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))

enum { MOST_CHANNELS = 2, MOST_CONTROLS = 32, MOST_CHANGES = 256, MOST_FRAMES = 8192, TEXT_SIZE = 256 };
enum { MOST_MESSAGES = 4096 };

// State streams move no more than this in one call, as the formats allow.
enum { STATE_PIECE = 7 };

typedef struct {
    uint32_t id;
    char name[TEXT_SIZE];
    double minimum, maximum, initial;
    bool is_automatable, is_bypass, is_meter;
} Control;

typedef struct {
    const Control *control;
    uint32_t frame;
    double value;
    // Whether a line leads to it, in a format that has lines.
    bool is_reached_by_line;
} Change;

typedef struct {
    float **inputs, **outputs;
    uint32_t frames;
    const Change *changes;
    uint32_t change_count;
    float **keys;
} Block;

// The first member of each back end's own record.
typedef struct {
    uint32_t inputs, keys, outputs, control_count;
    // The frames before this block, and each MIDI message so far as its frame and its three bytes.
    uint32_t position, message_count, messages[MOST_MESSAGES][4];
    Control controls[MOST_CONTROLS];
    _Atomic int restarts, edits;
} Plugin;

// Values are plain, never normalised. A format that lacks a function leaves it null.
typedef struct {
    Plugin *(*open)(const char *folder, const char *kind, const char *layout);
    void (*close)(Plugin *);
    bool (*start)(Plugin *, double rate, bool is_offline);
    void (*stop)(Plugin *);
    void (*process)(Plugin *, const Block *);
    uint32_t (*latency)(Plugin *);
    void (*set)(Plugin *, const Control *, double value);
    double (*get)(Plugin *, const Control *);
    bool (*text)(Plugin *, const Control *, double value, char *text);
    bool (*parse)(Plugin *, const Control *, const char *text, double *value);
    bool (*save)(Plugin *, FILE *);
    bool (*load)(Plugin *, FILE *);
    void (*reset)(Plugin *);
    // Whether changes travel inside a block. Otherwise the driver cuts the block at each.
    bool has_events;
    // Does what a host's main thread does from time to time.
    void (*idle)(Plugin *);
} Format;

extern const Format clap_format, vst3_format, lv2_format, ladspa_format;

// Formats into a buffer that lasts until the next call.
const char *print(const char *pattern, ...);

Control *add_control(Plugin *, uint32_t id, const char *name);
void hear_midi(Plugin *, uint32_t frame, uint8_t status, uint8_t number, uint8_t value);
void *open_library(const char *path);
void *find_symbol(void *library, const char *name);
