// Stands in for the kernel's side of ALSA's sequencer, with one synthesiser. The rest is the real library, which turns
// each event back into MIDI bytes. They are printed, in hexadecimal.
#include <alsa/asoundlib.h>

enum { SYNTHESISER = 128, PORT = 3 };

int snd_seq_open(snd_seq_t **sequencer, const char *name, int streams, int mode) {
    *sequencer = (snd_seq_t *)1;
    return streams == SND_SEQ_OPEN_OUTPUT ? 0 : -EINVAL;
}

int snd_seq_close(snd_seq_t *sequencer) { return 0; }

int snd_seq_set_client_name(snd_seq_t *sequencer, const char *name) { return 0; }

int snd_seq_create_simple_port(snd_seq_t *sequencer, const char *name, unsigned abilities, unsigned type) {
    return abilities == (SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ)
        && type == (SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_APPLICATION) ? 5 : -EINVAL;
}

int snd_seq_query_next_client(snd_seq_t *sequencer, snd_seq_client_info_t *client) {
    if (snd_seq_client_info_get_client(client) >= SYNTHESISER) return -ENOENT;
    snd_seq_client_info_set_client(client, SYNTHESISER);
    snd_seq_client_info_set_name(client, "Synth");
    return 0;
}

int snd_seq_query_next_port(snd_seq_t *sequencer, snd_seq_port_info_t *port) {
    if (snd_seq_port_info_get_port(port) == PORT) return -ENOENT;
    snd_seq_port_info_set_port(port, PORT);
    snd_seq_port_info_set_name(port, "Keys");
    snd_seq_port_info_set_capability(port, SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE);
    return 0;
}

int snd_seq_connect_to(snd_seq_t *sequencer, int own, int client, int port) {
    return own == 5 && client == SYNTHESISER && port == PORT ? 0 : -ENOENT;
}

int snd_seq_event_output_direct(snd_seq_t *sequencer, snd_seq_event_t *event) {
    if (event->source.port != 5 || event->dest.client != SND_SEQ_ADDRESS_SUBSCRIBERS || !snd_seq_ev_is_direct(event))
        return -EINVAL;
    snd_midi_event_t *decoder;
    unsigned char bytes[3];
    snd_midi_event_new(0, &decoder);
    long length = snd_midi_event_decode(decoder, bytes, sizeof bytes, event);
    snd_midi_event_free(decoder);
    return length == 3 ? dprintf(1, "%02x %02x %02x\n", bytes[0], bytes[1], bytes[2]) : -EINVAL;
}
