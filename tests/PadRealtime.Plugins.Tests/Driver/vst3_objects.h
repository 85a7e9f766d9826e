// The objects that a VST3 host lends to a plugin. Each starts with a pointer to its functions, and outlives the call.
#pragma once

#include "driver.h"

// travesty/view.h uses these two names as C++ would.
typedef struct v3_event_handler v3_event_handler;
typedef struct v3_timer_handler v3_timer_handler;

#include <travesty/audio_processor.h>
#include <travesty/edit_controller.h>

static v3_result query(void *self, const v3_tuid iid, void **found) {
    *found = NULL;
    return V3_NO_INTERFACE;
}

static uint32_t count_reference(void *self) { return 1; }

#define UNKNOWN {query, count_reference, count_reference}

typedef struct {
    const struct v3_bstream *functions;
    FILE *file;
} Stream;

static v3_result read_piece(void *self, void *bytes, int32_t size, int32_t *done) {
    int32_t count = fread(bytes, 1, size < STATE_PIECE ? size : STATE_PIECE, ((Stream *)self)->file);
    if (done) *done = count;
    return V3_OK;
}

static v3_result write_piece(void *self, void *bytes, int32_t size, int32_t *done) {
    int32_t count = fwrite(bytes, 1, size < STATE_PIECE ? size : STATE_PIECE, ((Stream *)self)->file);
    if (done) *done = count;
    return V3_OK;
}

static v3_result refuse_seek(void *self, int64_t to, int32_t mode, int64_t *at) { return V3_NOT_IMPLEMENTED; }
static v3_result refuse_tell(void *self, int64_t *at) { return V3_NOT_IMPLEMENTED; }

static const struct v3_bstream stream_functions = {UNKNOWN, read_piece, write_piece, refuse_seek, refuse_tell};

typedef struct {
    const struct v3_component_handler *functions;
    Plugin *plugin;
} Handler;

static v3_result mark_edit(void *self, v3_param_id id) { return V3_OK; }
static v3_result perform_edit(void *self, v3_param_id id, double value) { return V3_OK; }

static v3_result restart(void *self, int32_t flags) {
    if (flags & V3_RESTART_LATENCY_CHANGED) ((Handler *)self)->plugin->restarts++;
    return V3_OK;
}

static const struct v3_component_handler handler_functions = {UNKNOWN, mark_edit, perform_edit, mark_edit, restart};

typedef struct {
    const struct v3_param_value_queue *functions;
    v3_param_id id;
    int32_t count, frames[MOST_CHANGES];
    double values[MOST_CHANGES];
} Queue;

static v3_param_id queue_id(void *self) { return ((Queue *)self)->id; }
static int32_t point_count(void *self) { return ((Queue *)self)->count; }

static v3_result point_at(void *self, int32_t index, int32_t *frame, double *value) {
    Queue *queue = self;
    REQUIRE(index >= 0 && index < queue->count);
    *frame = queue->frames[index];
    *value = queue->values[index];
    return V3_OK;
}

static v3_result add_point(void *self, int32_t frame, double value, int32_t *index) {
    Queue *queue = self;
    REQUIRE(queue->count < MOST_CHANGES && value >= 0 && value <= 1);
    *index = queue->count++;
    queue->frames[*index] = frame;
    queue->values[*index] = value;
    return V3_OK;
}

static const struct v3_param_value_queue queue_functions = {UNKNOWN, queue_id, point_count, point_at, add_point};

typedef struct {
    const struct v3_param_changes *functions;
    int32_t count;
    Queue queues[MOST_CONTROLS];
} Queues;

static int32_t queue_count(void *self) { return ((Queues *)self)->count; }

static struct v3_param_value_queue **queue_at(void *self, int32_t index) {
    return index < queue_count(self) ? (void *)&((Queues *)self)->queues[index] : NULL;
}

static struct v3_param_value_queue **add_queue(void *self, v3_param_id *id, int32_t *index) {
    Queues *all = self;
    for (*index = 0; *index < all->count && all->queues[*index].id != *id;) ++*index;
    if (*index == all->count) all->queues[all->count++] = (Queue){&queue_functions, *id};
    return queue_at(self, *index);
}

static const struct v3_param_changes queues_functions = {UNKNOWN, queue_count, queue_at, add_queue};

typedef struct {
    const struct v3_event_list *functions;
    Plugin *plugin;
} EventList;

static v3_result add_event(void *self, struct v3_event *event) {
    Plugin *plugin = ((EventList *)self)->plugin;
    struct v3_event_note_on on = event->note_on;
    struct v3_event_note_off off = event->note_off;
    struct v3_event_legacy_midi_cc_out control = event->midi_cc_out;
    if (event->type == V3_EVENT_NOTE_ON)
        hear_midi(plugin, event->sample_offset, 0x90 + on.channel, on.pitch, 127 * on.velocity + 0.5);
    if (event->type == V3_EVENT_NOTE_OFF)
        hear_midi(plugin, event->sample_offset, 0x80 + off.channel, off.pitch, 127 * off.velocity + 0.5);
    if (event->type == V3_EVENT_LEGACY_MIDI_CC_OUT)
        hear_midi(plugin, event->sample_offset, 0xB0 + control.channel, control.cc_number, control.value);
    return V3_OK;
}

static const struct v3_event_list event_functions = {UNKNOWN, NULL, NULL, add_event};
