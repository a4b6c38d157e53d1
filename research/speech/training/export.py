"""Writes a trained network into the source, and its output for a test sound into the tests."""

import base64
import json
from pathlib import Path

import numpy as np
import torch
from effects import white_noise
from bands import RATE
from network import CONVOLUTIONS, Network
from rounding import round_in_place, rows_of, steps_of
from scipy import signal
from torch import Tensor

HEADER = """\
// Written by `npm run research -- train-speech`. CREDITS.md, beside this file, credits the sound that trained them.
import type { StoredNetwork } from './stored.js';

export const storedNetwork: StoredNetwork = """
# The character for a weight of 0. Its neighbours need no escape in a string. stored.ts reads them.
ZERO_CODE = ord("K")


def short(values: Tensor) -> list[float]:
    return [float(f"{value:.3g}") for value in values.tolist()]


@torch.no_grad()
def rounded_layer(parts: list[Tensor], biases: Tensor) -> dict:
    """Rounds a layer in place, and returns it as it is stored."""
    scales = short(steps_of(rows_of(parts)))
    levels = round_in_place(parts, torch.tensor(scales))
    biases.copy_(torch.tensor(short(biases)))
    text = "".join(chr(ZERO_CODE + level) for level in levels.flatten().int().tolist())
    return {"scales": scales, "biases": short(biases), "weights": text}


@torch.no_grad()
def round_weights(network: Network) -> dict:
    """Rounds the network in place, so that it gives what the stored one does, and returns it as it is stored."""
    convolutions = []
    for shape, layer in zip(CONVOLUTIONS, network.convolutions):
        by_tap_then_position = layer.weight.permute(0, 2, 3, 1)
        geometry = {"taps": shape.taps, "dilation": shape.dilation, "stride": shape.stride}
        convolutions.append(geometry | rounded_layer([by_tap_then_position], layer.bias))

    # PyTorch has two biases for each gate, where their sum will do.
    lstm = network.lstm
    lstm.bias_ih_l0 += lstm.bias_hh_l0
    lstm.bias_hh_l0.zero_()
    return {
        "convolutions": convolutions,
        "dense": rounded_layer([network.dense.weight], network.dense.bias),
        "gates": rounded_layer([lstm.weight_ih_l0, lstm.weight_hh_l0], lstm.bias_ih_l0),
        "output": rounded_layer([network.output.weight], network.output.bias),
    }


def write_weights(network: Network, path: Path) -> None:
    path.write_text(f"{HEADER}{json.dumps(round_weights(network), indent=2)};\n")


def test_sound() -> np.ndarray:
    """1.5 s of faint noise, and in it three syllables: a buzz with a falling pitch, through moving formants."""
    random = np.random.default_rng(0)
    seconds = np.arange(int(0.24 * RATE)) / RATE
    syllables = []
    for pitch_hz, vowels in [(150, [(300, 900), (750, 1200)]), (135, [(550, 1800), (300, 2300)]), (120, [(600, 950)])]:
        buzz = signal.sawtooth(2 * np.pi * np.cumsum(pitch_hz * (1 - seconds)) / RATE)
        syllable = np.zeros(len(seconds))
        for place, formants in enumerate(vowels):
            vowel = sum(signal.lfilter(*signal.iirpeak(hz, hz / 100, RATE), buzz) for hz in [*formants, 2600])
            syllable += vowel * np.interp(seconds, [0, seconds[-1]], [1 - place, place])
        syllables.append(0.3 * syllable * signal.windows.tukey(len(seconds), 0.4))
    word = np.concatenate(syllables)
    samples = 0.001 * white_noise(random, int(1.5 * RATE))
    samples[RATE // 4 :][: len(word)] += word
    return np.round(samples * 32768).astype("<i2")


def write_reference(network: Network, path: Path) -> None:
    pcm = test_sound()
    probabilities = network.detect(pcm / 32768)
    reference = {"pcm": base64.b64encode(pcm.tobytes()).decode(), "probabilities": probabilities.tolist()}
    path.write_text(f"{json.dumps(reference, indent=2)}\n")
