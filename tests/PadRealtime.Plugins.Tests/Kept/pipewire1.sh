mkdir -p ~/.config/pipewire/pipewire.conf.d
cat > ~/.config/pipewire/pipewire.conf.d/pad-microphone.conf <<END
context.modules = [ {
    name = libpipewire-module-filter-chain
    flags = [ nofail ]
    args = {
        node.description = "Denoised microphone"
        audio.position = [ MONO ]
        filter.graph = { nodes = [ {
            type = ladspa
            name = denoise
            plugin = "$HOME/.ladspa/padrealtime.so"
            label = pad_denoise_mono
            control = { "Reduction (dB)" = 18 "Lag (ms)" = 40 }
        } ] }
        capture.props = { node.name = pad_noisy node.passive = true }
        playback.props = { node.name = pad_microphone media.class = Audio/Source }
    }
} ]
END
systemctl --user restart pipewire
