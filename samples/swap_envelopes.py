"""Makes a chimaera: one sound's envelopes on another's carriers.

    python3 swap_envelopes.py voice.wav violin.wav chimaera.wav
"""
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.io import wavfile


def decompose(path: str) -> dict[str, np.ndarray]:
    with tempfile.TemporaryDirectory() as folder:
        parts = Path(folder) / "parts.npz"
        subprocess.run(["pad", "decompose", path, "-o", parts, "--bands", "16", "--timescale", "10"], check=True)
        with np.load(parts) as arrays:
            return dict(arrays)


first, second = decompose(sys.argv[1]), decompose(sys.argv[2])
if first["sample_rate"] != second["sample_rate"]:
    sys.exit("The two sounds must have the same sample rate.")

length = min(first["envelopes"].shape[-1], second["carriers"].shape[-1])
bands = first["envelopes"][..., :length] * second["carriers"][..., :length]
wavfile.write(sys.argv[3], int(first["sample_rate"]), bands.sum(axis=-2).T)
