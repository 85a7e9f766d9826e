// A plugin host for tests: `driver FOLDER` loads what `pad plugins install --to FOLDER` wrote. It reads one command a
// line, with tabs between the words, and answers each with one line. Commands act on the plugin opened last.
#include "driver.h"

#include <dlfcn.h>
#include <math.h>
#include <pthread.h>
#include <stdarg.h>

enum { MOST_SLOTS = 64, MOST_SIZES = 16 };

typedef struct {
    const Format *format;
    Plugin *plugin;
    uint32_t sizes[MOST_SIZES], size_count, change_count;
    Change changes[MOST_CHANGES];
    bool is_in_place, is_rendering;
    FILE *source, *sink, *key;
    pthread_t thread;
} Slot;

static Slot slots[MOST_SLOTS];
static int slot_count;

const char *print(const char *pattern, ...) {
    static char text[4096];
    va_list values;
    va_start(values, pattern);
    vsnprintf(text, sizeof text, pattern, values);
    va_end(values);
    return text;
}

Control *add_control(Plugin *plugin, uint32_t id, const char *name) {
    REQUIRE(plugin->control_count < MOST_CONTROLS);
    Control *control = &plugin->controls[plugin->control_count++];
    control->id = id;
    snprintf(control->name, sizeof control->name, "%s", name);
    return control;
}

void hear_midi(Plugin *plugin, uint32_t frame, uint8_t status, uint8_t number, uint8_t value) {
    REQUIRE(plugin->message_count < MOST_MESSAGES);
    uint32_t message[] = {plugin->position + frame, status, number, value};
    memcpy(plugin->messages[plugin->message_count++], message, sizeof message);
}

void *open_library(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    REQUIRE(library || !fputs(dlerror(), stderr));
    return library;
}

void *find_symbol(void *library, const char *name) {
    void *symbol = dlsym(library, name);
    REQUIRE(symbol || !fputs(dlerror(), stderr));
    return symbol;
}

static char *word(void) { return strtok(NULL, "\t\n"); }

static double number(void) { return atof(word()); }

static const Control *control_named(const Plugin *plugin, const char *name) {
    for (uint32_t i = 0; i < plugin->control_count; i++)
        if (!strcmp(plugin->controls[i].name, name)) return &plugin->controls[i];
    fprintf(stderr, "There is no control named %s.\n", name);
    exit(1);
}

// Output buffers start as NaN, and so does the sample after each, which shows a plugin that writes too few or too many.
static void render_block(Slot *slot, float *samples, Block block) {
    float buffers[3][MOST_CHANNELS][MOST_FRAMES + 1], *inputs[MOST_CHANNELS], *outputs[MOST_CHANNELS];
    float *keys[MOST_CHANNELS] = {buffers[2][0], buffers[2][1]};
    uint32_t channels = slot->plugin->outputs;
    for (uint32_t c = 0; c < channels; c++) {
        inputs[c] = buffers[0][c];
        outputs[c] = buffers[!slot->is_in_place][c];
        for (uint32_t i = 0; i <= block.frames; i++) outputs[c][i] = NAN;
        for (uint32_t i = 0; i < block.frames; i++) inputs[c][i] = samples[i * channels + c];
    }

    for (uint32_t i = 0; slot->key && i < block.frames * channels; i++)
        REQUIRE(fread(&keys[i % channels][i / channels], sizeof(float), 1, slot->key));
    block.keys = slot->key ? keys : NULL;
    block.inputs = inputs;
    block.outputs = outputs;
    slot->format->process(slot->plugin, &block);
    slot->plugin->position += block.frames;
    for (uint32_t c = 0; c < channels; c++) {
        REQUIRE(isnan(outputs[c][block.frames]));
        for (uint32_t i = 0; i < block.frames; i++) samples[i * channels + c] = outputs[c][i];
    }
}

// Takes interleaved floats from the source to the sink, through the block sizes in turn.
static void *render(void *argument) {
    Slot *slot = argument;
    float samples[MOST_CHANNELS * MOST_FRAMES];
    size_t frame_bytes = slot->plugin->outputs * sizeof(float);
    Change *next = slot->changes, *end = next + slot->change_count;
    for (uint32_t turn = 0, position = 0; !feof(slot->source); turn++) {
        uint32_t size = slot->sizes[turn % slot->size_count];
        if (!slot->format->has_events) {
            for (; next < end && next->frame == position; next++)
                slot->format->set(slot->plugin, next->control, next->value);
            if (next < end && next->frame < position + size) size = next->frame - position;
        }

        Block block = {.frames = fread(samples, frame_bytes, size, slot->source), .changes = next};
        for (; next < end && next->frame < position + block.frames; next++, block.change_count++)
            next->frame -= position;
        if (block.frames || !size) render_block(slot, samples, block);
        fwrite(samples, frame_bytes, block.frames, slot->sink);
        position += block.frames;
    }

    slot->change_count = 0;
    fclose(slot->source);
    fclose(slot->sink);
    return NULL;
}

static void open_slot(const char *folder) {
    const char *name = word(), *kind = word(), *layout = word();
    const Format *format = !strcmp(name, "clap") ? &clap_format
        : !strcmp(name, "vst3") ? &vst3_format
        : !strcmp(name, "lv2") ? &lv2_format
        : &ladspa_format;
    REQUIRE(slot_count < MOST_SLOTS);
    Plugin *plugin = format->open(folder, kind, layout);
    slots[slot_count++] = (Slot){format, plugin, .sizes = {512}, .size_count = 1};
    printf("%u\t%u", plugin->inputs, plugin->outputs);
}

static void wait_for_renders(void) {
    for (Slot *slot = slots; slot < slots + slot_count; slot++) {
        if (slot->is_rendering) pthread_join(slot->thread, NULL);
        slot->is_rendering = false;
    }
}

static void obey_for_control(Slot *slot, const char *command, const Control *control) {
    char text[TEXT_SIZE];
    double value;
    if (!strcmp(command, "set")) {
        slot->format->set(slot->plugin, control, number());
    } else if (!strcmp(command, "automate") || !strcmp(command, "glide")) {
        REQUIRE(slot->change_count < MOST_CHANGES);
        value = number();
        slot->changes[slot->change_count++] = (Change){control, number(), value, !strcmp(command, "glide")};
    } else if (!strcmp(command, "get")) {
        printf("%.17g", slot->format->get(slot->plugin, control));
    } else if (!strcmp(command, "text")) {
        if (slot->format->text(slot->plugin, control, number(), text)) printf("%s", text);
    } else {
        REQUIRE(!strcmp(command, "parse"));
        if (slot->format->parse(slot->plugin, control, word(), &value)) printf("%.17g", value);
    }
}

static void obey(Slot *slot, const char *command) {
    const Format *format = slot->format;
    Plugin *plugin = slot->plugin;
    if (!strcmp(command, "close")) {
        format->close(plugin);
        slot_count--;
    } else if (!strcmp(command, "start")) {
        double rate = number();
        printf("%d", format->start(plugin, rate, number()));
    } else if (!strcmp(command, "stop")) {
        format->stop(plugin);
    } else if (!strcmp(command, "reset")) {
        format->reset(plugin);
    } else if (!strcmp(command, "latency")) {
        printf("%u", format->latency(plugin));
    } else if (!strcmp(command, "restarts")) {
        if (format->idle) format->idle(plugin);
        printf("%d", plugin->restarts);
    } else if (!strcmp(command, "edits")) {
        printf("%d", plugin->edits);
    } else if (!strcmp(command, "controls")) {
        for (Control *c = plugin->controls; c < plugin->controls + plugin->control_count; c++)
            printf("%s|%.17g|%.17g|%.17g|%d|%d|%d\t",
                c->name, c->minimum, c->maximum, c->initial, c->is_automatable, c->is_bypass, c->is_meter);
    } else if (!strcmp(command, "blocks")) {
        slot->is_in_place = number();
        slot->size_count = 0;
        for (char *size; (size = word());) slot->sizes[slot->size_count++] = atoi(size);
    } else if (!strcmp(command, "render")) {
        REQUIRE((slot->source = fopen(word(), "rb")) && (slot->sink = fopen(word(), "wb")));
        REQUIRE((slot->is_rendering = !pthread_create(&slot->thread, NULL, render, slot)));
    } else if (!strcmp(command, "key")) {
        REQUIRE(plugin->keys == plugin->outputs && (slot->key = fopen(word(), "rb")));
    } else if (!strcmp(command, "midi")) {
        for (uint32_t i = 0; i < 4 * plugin->message_count; i++) printf("%u ", plugin->messages[i / 4][i % 4]);
    } else if (!strcmp(command, "wait")) {
        wait_for_renders();
    } else if (!strcmp(command, "save") || !strcmp(command, "load")) {
        bool is_saving = !strcmp(command, "save");
        FILE *file = fopen(word(), is_saving ? "wb" : "rb");
        REQUIRE(file);
        printf("%d", (is_saving ? format->save : format->load)(plugin, file));
        fclose(file);
    } else {
        obey_for_control(slot, command, control_named(plugin, word()));
    }
}

int main(int count, char **arguments) {
    REQUIRE(count == 2);
    for (char line[4096]; fgets(line, sizeof line, stdin); puts(""), fflush(stdout)) {
        const char *command = strtok(line, "\t\n");
        if (!strcmp(command, "open")) open_slot(arguments[1]);
        else obey(&slots[slot_count - 1], command);
    }

    wait_for_renders();
    while (slot_count) obey(&slots[slot_count - 1], "close");
    return 0;
}
