"""Prints the pitch tracks of Praat and SwiftF0 for each file of floats at 16 kHz, every 5 ms from time 0, as JSON."""

import json
import sys

import numpy as np
import parselmouth
from swift_f0 import SwiftF0

RATE = 16000
STEP_SECONDS = 0.005
swift = SwiftF0(threads=1, spin=False)


def praat(samples, times):
    sound = parselmouth.Sound(samples.astype(float), RATE)
    track = sound.to_pitch_ac(time_step=STEP_SECONDS, pitch_floor=65, pitch_ceiling=600)
    nearest = np.round((times - track.x1) / track.dx).astype(int).clip(0, track.nx - 1)
    return track.selected_array["frequency"][nearest]


def swift_f0(samples, times):
    track = swift.detect(samples, RATE)
    hz = np.exp(np.interp(times, track.timestamps, np.log(np.maximum(track.pitch_hz, 1))))
    return hz * (np.interp(times, track.timestamps, track.confidence) >= 0.5)


def tracks(path):
    samples = np.fromfile(path, np.float32)
    times = np.arange(0, len(samples) / RATE, STEP_SECONDS)
    return {"praat": praat(samples, times).round(2).tolist(), "swiftF0": swift_f0(samples, times).round(2).tolist()}


json.dump([tracks(path) for path in sys.argv[1:]], sys.stdout)
