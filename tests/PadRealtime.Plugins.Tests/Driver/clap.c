#include "driver.h"

#include <dlfcn.h>

#include <clap/entry.h>
#include <clap/ext/audio-ports.h>
#include <clap/ext/latency.h>
#include <clap/ext/note-ports.h>
#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <clap/plugin-factory.h>

// From clap/ext/render.h, which Debian's copy lacks.
typedef struct {
    bool (*has_hard_realtime_requirement)(const clap_plugin_t *);
    bool (*set)(const clap_plugin_t *, int32_t mode);
} Render;

typedef struct {
    Plugin base;
    void *library;
    const clap_plugin_entry_t *entry;
    const clap_plugin_t *plugin;
    const clap_plugin_params_t *params;
    clap_host_t host;
    _Atomic bool wants_callback;
    bool is_active, is_activating;
} Clap;

typedef struct {
    clap_event_param_value_t items[MOST_CHANGES];
    uint32_t count;
} Events;

static void request_restart(const clap_host_t *host) { ((Clap *)host->host_data)->base.restarts++; }
static void request_callback(const clap_host_t *host) { ((Clap *)host->host_data)->wants_callback = true; }
static void ignore(const clap_host_t *host) {}
static void rescan(const clap_host_t *host, clap_param_rescan_flags flags) {}
static void clear(const clap_host_t *host, clap_id id, clap_param_clear_flags flags) {}
static void latency_changed(const clap_host_t *host) { REQUIRE(((Clap *)host->host_data)->is_activating); }

static const void *host_extension(const clap_host_t *host, const char *id) {
    static const clap_host_latency_t latency = {latency_changed};
    static const clap_host_params_t params = {rescan, clear, ignore};
    static const clap_host_state_t state = {ignore};
    return !strcmp(id, CLAP_EXT_LATENCY) ? (const void *)&latency
        : !strcmp(id, CLAP_EXT_PARAMS) ? (const void *)&params
        : !strcmp(id, CLAP_EXT_STATE) ? &state
        : NULL;
}

static uint32_t event_count(const clap_input_events_t *list) { return ((Events *)list->ctx)->count; }

static const clap_event_header_t *event_at(const clap_input_events_t *list, uint32_t index) {
    return &((Events *)list->ctx)->items[index].header;
}

static bool accept_event(const clap_output_events_t *list, const clap_event_header_t *event) {
    const clap_event_midi_t *midi = (const void *)event;
    ((Plugin *)list->ctx)->edits += event->type == CLAP_EVENT_PARAM_VALUE;
    if (event->type == CLAP_EVENT_MIDI) {
        REQUIRE(event->size == sizeof *midi && midi->port_index == 0);
        hear_midi(list->ctx, event->time, midi->data[0], midi->data[1], midi->data[2]);
    }

    return true;
}

static clap_input_events_t list_events(Events *events, const Change *changes, uint32_t count) {
    events->count = count;
    for (uint32_t i = 0; i < count; i++)
        events->items[i] = (clap_event_param_value_t){
            {sizeof(clap_event_param_value_t), changes[i].frame, CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_PARAM_VALUE},
            changes[i].control->id, NULL, -1, -1, -1, -1, changes[i].value};
    return (clap_input_events_t){events, event_count, event_at};
}

// Also makes the main-thread call that the plugin may have asked for.
static const void *extension(Clap *self, const char *id) {
    if (self->wants_callback) {
        self->wants_callback = false;
        self->plugin->on_main_thread(self->plugin);
    }

    const void *found = self->plugin->get_extension(self->plugin, id);
    REQUIRE(found);
    return found;
}

static uint32_t channels(Clap *self, bool is_input, uint32_t port) {
    const clap_plugin_audio_ports_t *ports = extension(self, CLAP_EXT_AUDIO_PORTS);
    clap_audio_port_info_t info;
    if (port >= ports->count(self->plugin, is_input)) return 0;
    REQUIRE(ports->get(self->plugin, port, is_input, &info) && !(info.flags & CLAP_AUDIO_PORT_IS_MAIN) == port);
    REQUIRE(!strcmp(info.port_type, info.channel_count == 1 ? CLAP_PORT_MONO : CLAP_PORT_STEREO));
    return info.channel_count;
}

static Plugin *open_plugin(const char *folder, const char *kind, const char *layout) {
    Clap *self = calloc(1, sizeof *self);
    const char *path = print("%s/clap/PadRealtime.clap", folder);
    self->library = open_library(path);
    self->entry = find_symbol(self->library, "clap_entry");
    REQUIRE(clap_version_is_compatible(self->entry->clap_version) && self->entry->init(path));
    self->host = (clap_host_t){
        CLAP_VERSION_INIT, self, "driver", "", "", "1", host_extension, request_restart, ignore, request_callback};
    const clap_plugin_factory_t *factory = self->entry->get_factory(CLAP_PLUGIN_FACTORY_ID);
    REQUIRE(factory && !factory->create_plugin(factory, &self->host, "org.padrealtime.unknown"));
    self->plugin = factory->create_plugin(factory, &self->host, print("org.padrealtime.%s_%s", kind, layout));
    REQUIRE(self->plugin && self->plugin->init(self->plugin));
    self->base.inputs = channels(self, true, 0);
    self->base.keys = channels(self, true, 1);
    self->base.outputs = channels(self, false, 0);
    const clap_plugin_note_ports_t *notes = self->plugin->get_extension(self->plugin, CLAP_EXT_NOTE_PORTS);
    clap_note_port_info_t port;
    REQUIRE(!notes == !self->base.keys);
    REQUIRE(!notes || (notes->get(self->plugin, 0, false, &port) && port.supported_dialects == CLAP_NOTE_DIALECT_MIDI));
    self->params = extension(self, CLAP_EXT_PARAMS);
    for (uint32_t i = 0; i < self->params->count(self->plugin); i++) {
        clap_param_info_t info;
        REQUIRE(self->params->get_info(self->plugin, i, &info));
        Control *control = add_control(&self->base, info.id, info.name);
        control->minimum = info.min_value;
        control->maximum = info.max_value;
        control->initial = info.default_value;
        control->is_automatable = info.flags & CLAP_PARAM_IS_AUTOMATABLE;
        control->is_bypass = info.flags & CLAP_PARAM_IS_BYPASS;
        control->is_meter = info.flags & CLAP_PARAM_IS_READONLY;
    }

    return &self->base;
}

static bool start(Plugin *plugin, double rate, bool is_offline) {
    Clap *self = (Clap *)plugin;
    REQUIRE(((const Render *)extension(self, "clap.render"))->set(self->plugin, is_offline));
    self->is_activating = true;
    self->is_active = self->plugin->activate(self->plugin, rate, 1, MOST_FRAMES);
    self->is_activating = false;
    return self->is_active && self->plugin->start_processing(self->plugin);
}

static void stop(Plugin *plugin) {
    Clap *self = (Clap *)plugin;
    if (!self->is_active) return;
    self->plugin->stop_processing(self->plugin);
    self->plugin->deactivate(self->plugin);
    self->is_active = false;
}

static void close_plugin(Plugin *plugin) {
    Clap *self = (Clap *)plugin;
    stop(plugin);
    self->plugin->destroy(self->plugin);
    self->entry->deinit();
    dlclose(self->library);
    free(self);
}

static void process(Plugin *plugin, const Block *block) {
    Clap *self = (Clap *)plugin;
    Events events;
    clap_input_events_t list = list_events(&events, block->changes, block->change_count);
    clap_audio_buffer_t inputs[] = {{block->inputs, NULL, plugin->inputs}, {block->keys, NULL, plugin->keys}};
    clap_audio_buffer_t output = {block->outputs, NULL, plugin->outputs};
    clap_output_events_t sent = {plugin, accept_event};
    clap_process_t call = {-1, block->frames, NULL, inputs, &output, block->keys ? 2 : 1, 1, &list, &sent};
    REQUIRE(self->plugin->process(self->plugin, &call) != CLAP_PROCESS_ERROR);
}

static void reset(Plugin *plugin) { ((Clap *)plugin)->plugin->reset(((Clap *)plugin)->plugin); }

static uint32_t latency(Plugin *plugin) {
    Clap *self = (Clap *)plugin;
    return ((const clap_plugin_latency_t *)extension(self, CLAP_EXT_LATENCY))->get(self->plugin);
}

static void set(Plugin *plugin, const Control *control, double value) {
    Clap *self = (Clap *)plugin;
    Events events;
    clap_input_events_t list = list_events(&events, &(Change){control, 0, value}, 1);
    self->params->flush(self->plugin, &list, &(clap_output_events_t){plugin, accept_event});
}

static double get(Plugin *plugin, const Control *control) {
    Clap *self = (Clap *)plugin;
    double value;
    REQUIRE(self->params->get_value(self->plugin, control->id, &value));
    return value;
}

static bool text(Plugin *plugin, const Control *control, double value, char *text) {
    Clap *self = (Clap *)plugin;
    return self->params->value_to_text(self->plugin, control->id, value, text, TEXT_SIZE);
}

static bool parse(Plugin *plugin, const Control *control, const char *text, double *value) {
    Clap *self = (Clap *)plugin;
    return self->params->text_to_value(self->plugin, control->id, text, value);
}

static int64_t write_piece(const clap_ostream_t *stream, const void *bytes, uint64_t size) {
    return fwrite(bytes, 1, size < STATE_PIECE ? size : STATE_PIECE, stream->ctx);
}

static int64_t read_piece(const clap_istream_t *stream, void *bytes, uint64_t size) {
    return fread(bytes, 1, size < STATE_PIECE ? size : STATE_PIECE, stream->ctx);
}

static bool save(Plugin *plugin, FILE *file) {
    const clap_plugin_state_t *state = extension((Clap *)plugin, CLAP_EXT_STATE);
    return state->save(((Clap *)plugin)->plugin, &(clap_ostream_t){file, write_piece});
}

static bool load(Plugin *plugin, FILE *file) {
    const clap_plugin_state_t *state = extension((Clap *)plugin, CLAP_EXT_STATE);
    return state->load(((Clap *)plugin)->plugin, &(clap_istream_t){file, read_piece});
}

const Format clap_format = {
    open_plugin, close_plugin, start, stop, process, latency, set, get, text, parse, save, load, reset,
    .has_events = true};
