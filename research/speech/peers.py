"""Runs Silero VAD and WebRTC's detector: peers.py SOURCES FOLDER.

FOLDER has a file SET-INDEX.f32 for each clip, at 16 kHz. SOURCES holds the two packages.
"""

import json
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
import torch

RATE = 16000
SILERO_HOP = 512
WEBRTC_HOP = 480
STRICTEST_MODE = 3

sources, folder = map(Path, sys.argv[1:])
sys.path.append(str(sources))
import webrtcvad  # noqa: E402

silero_model = torch.jit.load(sources / "silero_vad/data/silero_vad.jit")


@torch.no_grad()
def silero(clips: list[np.ndarray]) -> list[list[float]]:
    """All the clips side by side, each from a fresh state."""
    batch = torch.nn.utils.rnn.pad_sequence([torch.from_numpy(clip) for clip in clips], batch_first=True)
    outputs = silero_model.audio_forward(batch, RATE)
    return [output[: len(clip) // SILERO_HOP].tolist() for clip, output in zip(clips, outputs)]


def webrtc(clip: np.ndarray) -> list[int]:
    detector = webrtcvad.Vad(STRICTEST_MODE)
    pcm = np.round(clip * 32768).clip(-32768, 32767).astype("<i2")
    hops = pcm[: len(pcm) - len(pcm) % WEBRTC_HOP].reshape(-1, WEBRTC_HOP)
    return [int(detector.is_speech(hop.tobytes(), RATE)) for hop in hops]


sets = defaultdict(list)
for path in sorted(folder.glob("*.f32")):
    sets[path.stem.split("-")[0]].append(np.fromfile(path, np.float32))

outputs = {
    "Silero VAD 6.3": {
        "hopSeconds": SILERO_HOP / RATE,
        "probabilities": {name: silero(clips) for name, clips in sets.items()},
    },
    "WebRTC, mode 3": {
        "hopSeconds": WEBRTC_HOP / RATE,
        "probabilities": {name: [webrtc(clip) for clip in clips] for name, clips in sets.items()},
    },
}
(folder / "outputs.json").write_text(json.dumps(outputs))
