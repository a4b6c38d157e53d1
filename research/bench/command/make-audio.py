"""Writes a workload's recordings: make-audio.py FOLDER COUNT SECONDS RATE CHANNELS wav|ogg|opus"""

import sys
from pathlib import Path

import numpy as np
import soundfile

FORMATS = {"wav": ("WAV", "PCM_16"), "ogg": ("OGG", "VORBIS"), "opus": ("OGG", "OPUS")}


def one_second(random, rate, channels):
    """A voiced sound over faint noise, so that the lossy codecs have a usual amount to do."""
    time = np.arange(rate) / rate
    pitch_hz = random.uniform(90, 250)
    voice = sum(np.sin(2 * np.pi * pitch_hz * harmonic * time) / harmonic for harmonic in range(1, 16))
    syllables = np.sin(np.pi * random.integers(2, 5) * time) ** 2
    return 0.2 * (voice * syllables)[:, None] + random.normal(0, 0.01, (rate, channels))


def main(folder, count, seconds, rate, channels, extension):
    random = np.random.default_rng(1)
    sounds = [one_second(random, rate, channels) for _ in range(50)]
    container, codec = FORMATS[extension]
    for index in range(count):
        with soundfile.SoundFile(folder / f"{index}.{extension}", "w", rate, channels, codec, format=container) as file:
            for second in range(seconds):
                file.write(sounds[(index + second) % len(sounds)])


main(Path(sys.argv[1]), *map(int, sys.argv[2:6]), sys.argv[6])
