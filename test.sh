#!/usr/bin/env bash
# Runs every test, after installing the Debian packages that they need.
set -euo pipefail
cd "$(dirname "$0")"

packages=(
    ffmpeg flac pulseaudio pulseaudio-utils libasound2-plugins libportaudio2
    gcc libc6-dev zlib1g-dev                                     # link the plugins
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross                  # and for Arm
    dpf-source ladspa-sdk liblilv-dev lv2-dev libasound2-dev     # headers for the tests' own hosts
    sox lilv-utils sordi qtractor ardour qemu-user               # other hosts, and older processors
    pipewire pipewire-pulse wireplumber jackd2                   # the other sound servers
    python3-scipy                                                # reads the arrays
    chromium fonts-dejavu-core                                   # the studio's page
)

install_packages() {
    local missing=() sudo=()
    for package in "${packages[@]}"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || sudo=(sudo)
    echo "Installing ${missing[*]}"
    ${sudo[@]+"${sudo[@]}"} sh -c 'apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null' sh "${missing[@]}"
}

if ! { command -v apt-get >/dev/null && install_packages; }; then
    echo "Could not install packages. The format, device, plugin and browser tests fail without: ${packages[*]}" >&2
fi

log=$(mktemp)
trap 'rm -f "$log"' EXIT
export DOTNET_CLI_UI_LANGUAGE=en
run_tests() { dotnet test -c Release --no-build -m:1 "$@" | tee -a "$log"; }

dotnet build -c Release
status=0
run_tests || status=1

echo "The vector code again, with 128-bit vectors as on Arm, and then with hardware intrinsics off"
for setting in DOTNET_EnableAVX=0 DOTNET_EnableHWIntrinsic=0; do
    run_tests tests/PadRealtime.Tests --filter Kind=Vector --environment $setting || status=1
done

awk -F'[:,]' '/^(Passed|Failed)!/ { failed += $2; passed += $4 } END { print passed + 0, "passed,", failed + 0, "failed" }' "$log"
exit "$status"
