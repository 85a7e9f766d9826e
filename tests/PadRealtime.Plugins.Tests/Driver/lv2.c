// LV2 through lilv, which reads the Turtle, and keeps state as Turtle too.
#include "driver.h"

#include <lilv/lilv.h>
#include <lv2/atom/util.h>
#include <lv2/midi/midi.h>
#include <lv2/port-props/port-props.h>
#include <lv2/state/state.h>

enum { MOST_PORTS = MOST_CONTROLS + 3 * MOST_CHANNELS, MOST_URIS = 256, MOST_STATE_BYTES = 1 << 22 };

typedef struct {
    Plugin base;
    LilvWorld *world;
    const LilvPlugin *plugin;
    LilvInstance *instance;
    LilvState *waiting;
    float values[MOST_PORTS], *latency, *free_wheeling;
    uint32_t midi_port;
    double rate;
    bool is_active;
} Lv2;

static char *uris[MOST_URIS];

static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char *uri) {
    LV2_URID id = 1;
    while (uris[id] && strcmp(uris[id], uri)) REQUIRE(++id < MOST_URIS);
    if (!uris[id]) uris[id] = strdup(uri);
    return id;
}

static const char *unmap_uri(LV2_URID_Unmap_Handle handle, LV2_URID id) { return uris[id]; }

static LV2_URID_Map map = {NULL, map_uri};
static LV2_URID_Unmap unmap = {NULL, unmap_uri};
static const LV2_Feature *const features[] = {&(LV2_Feature){LV2_URID__map, &map}, NULL};

#define URI(text) lilv_new_uri(self->world, text)

static const LilvPort *designated(Lv2 *self, const char *direction, const char *role) {
    return lilv_plugin_get_port_by_designation(self->plugin, URI(direction), URI(role));
}

static Plugin *open_plugin(const char *folder, const char *kind, const char *layout) {
    Lv2 *self = calloc(1, sizeof *self);
    self->world = lilv_world_new();
    lilv_world_load_bundle(self->world, lilv_new_file_uri(self->world, NULL, print("%s/lv2/padrealtime.lv2/", folder)));
    const LilvPlugins *all = lilv_world_get_all_plugins(self->world);
    REQUIRE((self->plugin = lilv_plugins_get_by_uri(all, URI(print("urn:padrealtime:%s_%s", kind, layout)))));
    REQUIRE(lilv_plugin_verify(self->plugin) && lilv_plugin_has_latency(self->plugin));
    REQUIRE(lilv_plugin_get_num_ports(self->plugin) <= MOST_PORTS);
    self->latency = &self->values[lilv_plugin_get_latency_port_index(self->plugin)];
    float minima[MOST_PORTS], maxima[MOST_PORTS];
    lilv_plugin_get_port_ranges_float(self->plugin, minima, maxima, self->values);
    for (uint32_t i = 0; i < lilv_plugin_get_num_ports(self->plugin); i++) {
        const LilvPort *port = lilv_plugin_get_port_by_index(self->plugin, i);
        bool is_input = lilv_port_is_a(self->plugin, port, URI(LV2_CORE__InputPort));
        if (lilv_port_has_property(self->plugin, port, URI(LV2_CORE_PREFIX "isSideChain"))) {
            self->base.keys++;
        } else if (lilv_port_supports_event(self->plugin, port, URI(LV2_MIDI__MidiEvent))) {
            self->midi_port = i;
        } else if (lilv_port_is_a(self->plugin, port, URI(LV2_CORE__AudioPort))) {
            ++*(is_input ? &self->base.inputs : &self->base.outputs);
        } else if (port == designated(self, LV2_CORE__InputPort, LV2_CORE__freeWheeling)) {
            self->free_wheeling = &self->values[i];
        } else if (&self->values[i] != self->latency) {
            Control *control = add_control(&self->base, i, lilv_node_as_string(lilv_port_get_name(self->plugin, port)));
            control->minimum = minima[i];
            control->maximum = maxima[i];
            control->initial = self->values[i];
            control->is_automatable = !lilv_port_has_property(self->plugin, port, URI(LV2_PORT_PROPS__notAutomatic));
            control->is_meter = !is_input;
            if ((control->is_bypass = port == designated(self, LV2_CORE__InputPort, LV2_CORE__enabled))) {
                strcpy(control->name, "Bypass");
                control->initial = 1 - control->initial;
            }
        }
    }

    REQUIRE(self->free_wheeling);
    return &self->base;
}

static float *value_of(Lv2 *self, const char *symbol) {
    const LilvPort *port = lilv_plugin_get_port_by_symbol(self->plugin, lilv_new_string(self->world, symbol));
    return &self->values[lilv_port_get_index(self->plugin, port)];
}

static const void *save_port(const char *symbol, void *self, uint32_t *size, uint32_t *type) {
    *size = sizeof(float);
    *type = map_uri(NULL, LV2_ATOM__Float);
    return value_of(self, symbol);
}

static void load_port(const char *symbol, void *self, const void *value, uint32_t size, uint32_t type) {
    REQUIRE(type == map_uri(NULL, LV2_ATOM__Float));
    *value_of(self, symbol) = *(const float *)value;
}

// An instance needs a rate, so state that comes before the first start waits for it.
static void restore(Lv2 *self) {
    if (!self->waiting || !self->instance) return;
    lilv_state_restore(self->waiting, self->instance, load_port, self, 0, features);
    lilv_state_free(self->waiting);
    self->waiting = NULL;
}

static bool start(Plugin *plugin, double rate, bool is_offline) {
    Lv2 *self = (Lv2 *)plugin;
    if (!self->instance || rate != self->rate) {
        lilv_instance_free(self->instance);
        if (!(self->instance = lilv_plugin_instantiate(self->plugin, self->rate = rate, features))) return false;
    }

    uint32_t audio_ports = plugin->inputs + plugin->keys + plugin->outputs;
    uint32_t ports = lilv_plugin_get_num_ports(self->plugin);

    // A port's pointer need be good only while the plugin runs.
    for (uint32_t i = 0; i < ports; i++) lilv_instance_connect_port(self->instance, i, (void *)8);
    restore(self);
    *self->free_wheeling = is_offline;
    lilv_instance_activate(self->instance);
    for (uint32_t i = 0; i < ports; i++)
        lilv_instance_connect_port(self->instance, i, i < audio_ports ? NULL : &self->values[i]);

    // As hosts do, to learn the latency.
    lilv_instance_run(self->instance, 0);
    return self->is_active = true;
}

static void stop(Plugin *plugin) {
    Lv2 *self = (Lv2 *)plugin;
    if (self->is_active) lilv_instance_deactivate(self->instance);
    self->is_active = false;
}

static void close_plugin(Plugin *plugin) {
    stop(plugin);
    lilv_instance_free(((Lv2 *)plugin)->instance);
    lilv_world_free(((Lv2 *)plugin)->world);
    free(plugin);
}

static void process(Plugin *plugin, const Block *block) {
    LilvInstance *instance = ((Lv2 *)plugin)->instance;
    for (uint32_t c = 0; c < plugin->inputs; c++) lilv_instance_connect_port(instance, c, block->inputs[c]);
    for (uint32_t c = 0; block->keys && c < plugin->keys; c++)
        lilv_instance_connect_port(instance, plugin->inputs + c, block->keys[c]);
    for (uint32_t c = 0; c < plugin->outputs; c++)
        lilv_instance_connect_port(instance, plugin->inputs + plugin->keys + c, block->outputs[c]);
    uint32_t midi_port = ((Lv2 *)plugin)->midi_port;
    _Alignas(8) LV2_Atom_Sequence events[256] = {{{sizeof events - sizeof(LV2_Atom)}}};
    if (midi_port) lilv_instance_connect_port(instance, midi_port, events);
    lilv_instance_run(instance, block->frames);
    if (!midi_port) return;
    REQUIRE(events->atom.type == map_uri(NULL, LV2_ATOM__Sequence));
    LV2_ATOM_SEQUENCE_FOREACH (events, event) {
        const uint8_t *bytes = LV2_ATOM_BODY_CONST(&event->body);
        REQUIRE(event->body.type == map_uri(NULL, LV2_MIDI__MidiEvent) && event->body.size == 3);
        hear_midi(plugin, event->time.frames, bytes[0], bytes[1], bytes[2]);
    }
}

static uint32_t latency(Plugin *plugin) { return *((Lv2 *)plugin)->latency; }

// LV2's bypass is a port that is 1 when the plugin is heard.
static void set(Plugin *plugin, const Control *control, double value) {
    ((Lv2 *)plugin)->values[control->id] = control->is_bypass ? 1 - value : value;
}

static double get(Plugin *plugin, const Control *control) {
    float value = ((Lv2 *)plugin)->values[control->id];
    return control->is_bypass ? 1 - value : value;
}

// The label of the scale point at that value.
static bool text(Plugin *plugin, const Control *control, double value, char *text) {
    const LilvPlugin *lv2 = ((Lv2 *)plugin)->plugin;
    LilvScalePoints *points = lilv_port_get_scale_points(lv2, lilv_plugin_get_port_by_index(lv2, control->id));
    LILV_FOREACH (scale_points, i, points) {
        const LilvScalePoint *point = lilv_scale_points_get(points, i);
        if (lilv_node_as_float(lilv_scale_point_get_value(point)) == value)
            return snprintf(text, TEXT_SIZE, "%s", lilv_node_as_string(lilv_scale_point_get_label(point)));
    }

    return false;
}

static bool save(Plugin *plugin, FILE *file) {
    Lv2 *self = (Lv2 *)plugin;
    LilvState *state = lilv_state_new_from_instance(self->plugin, self->instance, &map, NULL, NULL, NULL, NULL,
        save_port, self, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE, features);
    return state && fputs(lilv_state_to_string(self->world, &map, &unmap, state, "urn:driver:state", NULL), file) >= 0;
}

static const void *find_nothing(LV2_State_Handle host, uint32_t key, size_t *size, uint32_t *type, uint32_t *flags) {
    return NULL;
}

// lilv does not say whether the plugin took the state.
static bool load(Plugin *plugin, FILE *file) {
    Lv2 *self = (Lv2 *)plugin;
    static char turtle[MOST_STATE_BYTES];
    turtle[fread(turtle, 1, sizeof turtle - 1, file)] = 0;
    if (!*turtle) {
        const LV2_State_Interface *state = lilv_instance_get_extension_data(self->instance, LV2_STATE__interface);
        return state->restore(self->instance->lv2_handle, find_nothing, NULL, 0, features) == LV2_STATE_SUCCESS;
    }

    REQUIRE((self->waiting = lilv_state_new_from_string(self->world, &map, turtle)));
    restore(self);
    return true;
}

const Format lv2_format = {open_plugin, close_plugin, start, stop, process, latency, set, get, text, NULL, save, load};
