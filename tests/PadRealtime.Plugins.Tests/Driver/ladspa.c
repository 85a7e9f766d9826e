#include "driver.h"

#include <dlfcn.h>
#include <math.h>

#include <ladspa.h>

enum { MOST_PORTS = MOST_CONTROLS + 3 * MOST_CHANNELS };

typedef struct {
    Plugin base;
    void *library;
    const LADSPA_Descriptor *plugin;
    LADSPA_Handle instance;
    float values[MOST_PORTS], *latency;
} Ladspa;

static double between(LADSPA_PortRangeHint hint, double share) {
    return LADSPA_IS_HINT_LOGARITHMIC(hint.HintDescriptor)
        ? hint.LowerBound * pow(hint.UpperBound / hint.LowerBound, share)
        : hint.LowerBound + share * (hint.UpperBound - hint.LowerBound);
}

static double default_of(LADSPA_PortRangeHint hint) {
    switch (hint.HintDescriptor & LADSPA_HINT_DEFAULT_MASK) {
    case LADSPA_HINT_DEFAULT_MINIMUM: return hint.LowerBound;
    case LADSPA_HINT_DEFAULT_LOW: return between(hint, 0.25);
    case LADSPA_HINT_DEFAULT_MIDDLE: return between(hint, 0.5);
    case LADSPA_HINT_DEFAULT_HIGH: return between(hint, 0.75);
    case LADSPA_HINT_DEFAULT_MAXIMUM: return hint.UpperBound;
    case LADSPA_HINT_DEFAULT_1: return 1;
    case LADSPA_HINT_DEFAULT_100: return 100;
    case LADSPA_HINT_DEFAULT_440: return 440;
    default: return 0;
    }
}

static Plugin *open_plugin(const char *folder, const char *kind, const char *layout) {
    Ladspa *self = calloc(1, sizeof *self);
    self->library = open_library(print("%s/ladspa/padrealtime.so", folder));
    LADSPA_Descriptor_Function describe = find_symbol(self->library, "ladspa_descriptor");
    const char *label = print("pad_%s_%s", kind, layout);
    for (unsigned long i = 0; (self->plugin = describe(i)) && strcmp(self->plugin->Label, label);) i++;
    REQUIRE(self->plugin && self->plugin->PortCount <= MOST_PORTS);
    for (uint32_t i = 0; i < self->plugin->PortCount; i++) {
        LADSPA_PortDescriptor port = self->plugin->PortDescriptors[i];
        LADSPA_PortRangeHint hint = self->plugin->PortRangeHints[i];
        if (LADSPA_IS_PORT_AUDIO(port) && strstr(self->plugin->PortNames[i], "Side chain")) {
            self->base.keys++;
        } else if (LADSPA_IS_PORT_AUDIO(port)) {
            ++*(LADSPA_IS_PORT_INPUT(port) ? &self->base.inputs : &self->base.outputs);
        } else if (!strcmp(self->plugin->PortNames[i], "latency")) {
            self->latency = &self->values[i];
        } else {
            Control *control = add_control(&self->base, i, self->plugin->PortNames[i]);
            char *unit = strstr(control->name, " (");
            if (unit) *unit = 0;
            control->minimum = hint.LowerBound;
            control->maximum = hint.UpperBound;
            control->initial = self->values[i] = default_of(hint);
            control->is_meter = LADSPA_IS_PORT_OUTPUT(port);
        }
    }

    return &self->base;
}

static bool start(Plugin *plugin, double rate, bool is_offline) {
    Ladspa *self = (Ladspa *)plugin;
    if (!(self->instance = self->plugin->instantiate(self->plugin, rate))) return false;
    if (self->plugin->activate) self->plugin->activate(self->instance);
    for (uint32_t i = plugin->inputs + plugin->keys + plugin->outputs; i < self->plugin->PortCount; i++)
        self->plugin->connect_port(self->instance, i, &self->values[i]);

    // As hosts do, to learn the latency.
    self->plugin->run(self->instance, 0);
    return true;
}

static void stop(Plugin *plugin) {
    Ladspa *self = (Ladspa *)plugin;
    if (!self->instance) return;
    if (self->plugin->deactivate) self->plugin->deactivate(self->instance);
    self->plugin->cleanup(self->instance);
    self->instance = NULL;
}

static void close_plugin(Plugin *plugin) {
    stop(plugin);
    dlclose(((Ladspa *)plugin)->library);
    free(plugin);
}

static void process(Plugin *plugin, const Block *block) {
    Ladspa *self = (Ladspa *)plugin;
    for (uint32_t c = 0; c < plugin->inputs; c++) self->plugin->connect_port(self->instance, c, block->inputs[c]);
    for (uint32_t c = 0; block->keys && c < plugin->keys; c++)
        self->plugin->connect_port(self->instance, plugin->inputs + c, block->keys[c]);
    for (uint32_t c = 0; c < plugin->outputs; c++)
        self->plugin->connect_port(self->instance, plugin->inputs + plugin->keys + c, block->outputs[c]);
    self->plugin->run(self->instance, block->frames);
}

static uint32_t latency(Plugin *plugin) { return *((Ladspa *)plugin)->latency; }

static void set(Plugin *plugin, const Control *control, double value) {
    ((Ladspa *)plugin)->values[control->id] = value;
}

static double get(Plugin *plugin, const Control *control) { return ((Ladspa *)plugin)->values[control->id]; }

const Format ladspa_format = {open_plugin, close_plugin, start, stop, process, latency, set, get};
