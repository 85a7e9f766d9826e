mkdir -p ~/.local/bin
cat > ~/.local/bin/pad-microphone <<'END'
#!/bin/sh -e
if pactl list short sources | grep -q pad_microphone; then exit; fi
microphone=$(pactl get-default-source)
pactl load-module module-null-sink sink_name=pad_clean rate=48000 channels=1 format=float32le norewinds=1
pactl load-module module-ladspa-sink sink_name=pad_noisy sink_master=pad_clean \
    plugin="$HOME/.ladspa/padrealtime.so" label=pad_denoise_mono control=18,40,,,,,,
pactl load-module module-loopback source="$microphone" sink=pad_noisy channels=1 latency_msec=30 \
    source_dont_move=true sink_dont_move=true
pactl load-module module-remap-source source_name=pad_microphone master=pad_clean.monitor \
    source_properties="'device.description=\"Denoised microphone\"'"
END
chmod +x ~/.local/bin/pad-microphone
~/.local/bin/pad-microphone
