#include "vst3_objects.h"

#include <ctype.h>
#include <dlfcn.h>
#include <sys/utsname.h>

#include <travesty/component.h>
#include <travesty/factory.h>

#define CALL(object, function, ...) (*(object))->function(object, ##__VA_ARGS__)

typedef struct {
    Plugin base;
    void *library;
    struct v3_plugin_factory **factory;
    struct v3_component **component;
    struct v3_audio_processor **processor;
    struct v3_edit_controller **controller;
    Handler handler;
    Queues changes, meters;
    // What the processor was last sent, for each control.
    double sent[MOST_CONTROLS];
    int32_t mode;
    bool is_active;
} Vst3;

static void narrow(const v3_str_128 wide, char *text) {
    for (int i = 0; i < 128 && (text[i] = wide[i]);) i++;
}

static uint32_t channels(Vst3 *self, int32_t direction, int32_t bus) {
    struct v3_bus_info info;
    if (bus >= CALL(self->component, get_bus_count, V3_AUDIO, direction)) return 0;
    REQUIRE(CALL(self->component, get_bus_info, V3_AUDIO, direction, bus, &info) == V3_OK && info.bus_type == bus);
    REQUIRE(CALL(self->component, activate_bus, V3_AUDIO, direction, bus, true) == V3_OK);
    return info.channel_count;
}

static void create(Vst3 *self, const char *name) {
    struct v3_class_info info;
    for (int32_t i = 0; i < CALL(self->factory, num_classes); i++) {
        REQUIRE(CALL(self->factory, get_class_info, i, &info) == V3_OK);
        if (!strcmp(info.name, name) && !strcmp(info.category, "Audio Module Class"))
            CALL(self->factory, create_instance, info.class_id, v3_component_iid, (void **)&self->component);
    }

    REQUIRE(self->component && CALL(self->component, initialize, (void *)&self->handler) == V3_OK);
    REQUIRE(CALL(self->component, query_interface, v3_audio_processor_iid, (void **)&self->processor) == V3_OK);
    REQUIRE(CALL(self->component, query_interface, v3_edit_controller_iid, (void **)&self->controller) == V3_OK);
    REQUIRE(CALL(self->controller, set_component_handler, (void *)&self->handler) == V3_OK);
}

static Plugin *open_plugin(const char *folder, const char *kind, const char *layout) {
    Vst3 *self = calloc(1, sizeof *self);
    self->handler = (Handler){&handler_functions, &self->base};
    self->changes.functions = self->meters.functions = &queues_functions;
    struct utsname system;
    uname(&system);
    self->library =
        open_library(print("%s/vst3/PadRealtime.vst3/Contents/%s-linux/PadRealtime.so", folder, system.machine));
    REQUIRE(((bool (*)(void *))find_symbol(self->library, "ModuleEntry"))(self->library));
    REQUIRE((self->factory = ((void *(*)(void))find_symbol(self->library, "GetPluginFactory"))()));
    const char *rest = strcmp(kind, "envelope_sidechain") ? kind + 1 : "nvelope with side chain";
    create(self, print("PadRealtime %c%s (%s)", toupper(*kind), rest, layout));
    self->base.inputs = channels(self, V3_INPUT, 0);
    self->base.keys = channels(self, V3_INPUT, 1);
    self->base.outputs = channels(self, V3_OUTPUT, 0);
    REQUIRE(CALL(self->component, get_bus_count, V3_EVENT, V3_OUTPUT) == !!self->base.keys);
    for (int32_t i = 0; i < CALL(self->controller, get_parameter_count); i++) {
        struct v3_param_info info;
        REQUIRE(CALL(self->controller, get_parameter_info, i, &info) == V3_OK);
        Control *control = add_control(&self->base, info.param_id, "");
        narrow(info.title, control->name);
        control->minimum = CALL(self->controller, normalised_parameter_to_plain, info.param_id, 0);
        control->maximum = CALL(self->controller, normalised_parameter_to_plain, info.param_id, 1);
        control->initial =
            CALL(self->controller, normalised_parameter_to_plain, info.param_id, info.default_normalised_value);
        self->sent[i] = info.default_normalised_value;
        control->is_automatable = info.flags & V3_PARAM_CAN_AUTOMATE;
        control->is_bypass = info.flags & V3_PARAM_IS_BYPASS;
        control->is_meter = info.flags & V3_PARAM_READ_ONLY;
    }

    return &self->base;
}

static bool start(Plugin *plugin, double rate, bool is_offline) {
    Vst3 *self = (Vst3 *)plugin;
    v3_speaker_arrangement speakers = plugin->outputs == 1 ? V3_SPEAKER_M : V3_SPEAKER_L | V3_SPEAKER_R;
    v3_speaker_arrangement inputs[] = {speakers, speakers};
    REQUIRE(CALL(self->processor, set_bus_arrangements, inputs, plugin->keys ? 2 : 1, &speakers, 1) == V3_OK);
    self->mode = is_offline ? V3_OFFLINE : V3_REALTIME;
    struct v3_process_setup setup = {self->mode, V3_SAMPLE_32, MOST_FRAMES, rate};
    self->is_active =
        CALL(self->processor, setup_processing, &setup) == V3_OK && CALL(self->component, set_active, true) == V3_OK;
    return self->is_active && CALL(self->processor, set_processing, true) == V3_OK;
}

static void stop(Plugin *plugin) {
    Vst3 *self = (Vst3 *)plugin;
    if (!self->is_active) return;
    CALL(self->processor, set_processing, false);
    REQUIRE(CALL(self->component, set_active, false) == V3_OK);
    self->is_active = false;
}

static void close_plugin(Plugin *plugin) {
    Vst3 *self = (Vst3 *)plugin;
    stop(plugin);
    CALL(self->controller, unref);
    CALL(self->processor, unref);
    REQUIRE(CALL(self->component, terminate) == V3_OK && CALL(self->component, unref) == 0);
    CALL(self->factory, unref);
    REQUIRE(((bool (*)(void))find_symbol(self->library, "ModuleExit"))());
    dlclose(self->library);
    free(self);
}

static double normalise(Vst3 *self, const Control *control, double value) {
    return CALL(self->controller, plain_parameter_to_normalised, control->id, value);
}

// A block without buffers only carries changes.
static void process(Plugin *plugin, const Block *block) {
    Vst3 *self = (Vst3 *)plugin;
    self->changes.count = 0;
    for (Queue *queue = self->meters.queues; queue < self->meters.queues + self->meters.count; queue++)
        if (queue->count > 1) queue->values[0] = queue->values[--queue->count], queue->count = 1;
    for (const Change *change = block->changes; change < block->changes + block->change_count; change++) {
        int32_t index;
        void *queue = add_queue(&self->changes, &(v3_param_id){change->control->id}, &index);
        double *sent = &self->sent[change->control - plugin->controls];

        // Points are joined by lines, so a step takes two.
        if (change->frame && !change->is_reached_by_line) add_point(queue, change->frame - 1, *sent, &index);
        add_point(queue, change->frame, *sent = normalise(self, change->control, change->value), &index);
    }

    struct v3_audio_bus_buffers inputs[] = {{plugin->inputs, 0, {block->inputs}}, {plugin->keys, 0, {block->keys}}};
    EventList sent = {&event_functions, plugin};
    struct v3_audio_bus_buffers output = {plugin->outputs, 0, {block->outputs}};
    int32_t buses = block->outputs != NULL;
    struct v3_process_data data = {
        self->mode, V3_SAMPLE_32, block->frames, buses + !!block->keys, buses, buses ? inputs : NULL,
        buses ? &output : NULL, (void *)&self->changes, (void *)&self->meters, NULL, (void *)&sent};
    REQUIRE(CALL(self->processor, process, &data) == V3_OK);
}

static void reset(Plugin *plugin) {
    CALL(((Vst3 *)plugin)->processor, set_processing, false);
    CALL(((Vst3 *)plugin)->processor, set_processing, true);
}

static uint32_t latency(Plugin *plugin) { return CALL(((Vst3 *)plugin)->processor, get_latency_samples); }

// A host tells the controller, and then the processor.
static void set(Plugin *plugin, const Control *control, double value) {
    Vst3 *self = (Vst3 *)plugin;
    REQUIRE(CALL(self->controller, set_parameter_normalised, control->id, normalise(self, control, value)) == V3_OK);
    self->sent[control - plugin->controls] = normalise(self, control, value);
    if (self->is_active) process(plugin, &(Block){.changes = &(Change){control, 0, value}, .change_count = 1});
}

// A host passes on to the controller what the processor sent out.
static void idle(Plugin *plugin) {
    Vst3 *self = (Vst3 *)plugin;
    if (self->is_active) process(plugin, &(Block){0});
    for (Queue *queue = self->meters.queues; queue < self->meters.queues + self->meters.count; queue++)
        CALL(self->controller, set_parameter_normalised, queue->id, queue->values[queue->count - 1]);
    self->meters.count = 0;
}

static double get(Plugin *plugin, const Control *control) {
    Vst3 *self = (Vst3 *)plugin;
    idle(plugin);
    double value = CALL(self->controller, get_parameter_normalised, control->id);
    return CALL(self->controller, normalised_parameter_to_plain, control->id, value);
}

static bool text(Plugin *plugin, const Control *control, double value, char *text) {
    Vst3 *self = (Vst3 *)plugin;
    v3_str_128 wide = {0};
    v3_result result =
        CALL(self->controller, get_parameter_string_for_value, control->id, normalise(self, control, value), wide);
    narrow(wide, text);
    return result == V3_OK;
}

static bool parse(Plugin *plugin, const Control *control, const char *text, double *value) {
    Vst3 *self = (Vst3 *)plugin;
    v3_str_128 wide = {0};
    for (int i = 0; i < 127 && text[i]; i++) wide[i] = text[i];
    if (CALL(self->controller, get_parameter_value_for_string, control->id, wide, value) != V3_OK) return false;
    *value = CALL(self->controller, normalised_parameter_to_plain, control->id, *value);
    return true;
}

static bool save(Plugin *plugin, FILE *file) {
    Stream stream = {&stream_functions, file};
    return CALL(((Vst3 *)plugin)->component, get_state, (void *)&stream) == V3_OK;
}

static bool load(Plugin *plugin, FILE *file) {
    Vst3 *self = (Vst3 *)plugin;
    Stream stream = {&stream_functions, file};
    if (CALL(self->component, set_state, (void *)&stream) != V3_OK) return false;
    rewind(file);
    return CALL(self->controller, set_component_state, (void *)&stream) == V3_OK;
}

const Format vst3_format = {
    open_plugin, close_plugin, start, stop, process, latency, set, get, text, parse, save, load, reset,
    .has_events = true, .idle = idle};
