"""Rooms and filters, for recorded and synthetic sound alike."""

import numpy as np
import soxr
from bands import RATE
from numpy.random import Generator
from scipy import fft, signal


def log_uniform(random: Generator, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def white_noise(random: Generator, length: int) -> np.ndarray:
    return random.standard_normal(length, dtype=np.float32)


def at_unit_level(samples: np.ndarray) -> np.ndarray:
    return samples / (samples.std() + 1e-9)


def at_speed(samples: np.ndarray, speed: float) -> np.ndarray:
    """As a tape played faster: the pitch and the formants move too."""
    return soxr.resample(samples, RATE * speed, RATE, "MQ")


def overdriven(samples: np.ndarray, drive: float) -> np.ndarray:
    return np.tanh(drive * samples / (np.abs(samples).max() + 1e-9))


def in_room(random: Generator, samples: np.ndarray, longest_seconds: float = 0.9) -> np.ndarray:
    """Adds a tail of decaying noise, whose treble dies first. The source may be near or across the room."""
    decay_seconds = random.uniform(0.15, longest_seconds)
    seconds = np.arange(int(0.75 * decay_seconds * RATE)) / RATE
    noise = white_noise(random, len(seconds))
    bass = signal.lfilter([0.3], [1, -0.7], noise)
    decay = 1000 ** (-seconds / decay_seconds)
    response = bass * decay + 0.5 * (noise - bass) * decay ** random.uniform(1, 2.5)
    response[seconds < random.uniform(0.002, 0.015)] = 0
    direct_db = random.uniform(-6, 15)
    response *= 10 ** (-direct_db / 20) / np.linalg.norm(response)
    response[0] = 1
    return signal.oaconvolve(samples, response.astype(np.float32))[: len(samples)]


def random_curve(random: Generator, length: int, knots: int) -> np.ndarray:
    """Straight lines between evenly spaced values from the standard normal distribution."""
    places = np.linspace(0, length, max(knots, 2))
    return np.interp(np.arange(length), places, random.standard_normal(len(places))).astype(np.float32)


class Resonator:
    """A random body: a band-pass filter with some peaks, like a throat, a box or an instrument."""

    def __init__(self, random: Generator, low_hz: float, high_hz: float) -> None:
        self.hz = np.geomspace(20, RATE / 2, 200)
        self.gains = 1 / (1 + (self.hz / high_hz) ** random.uniform(1, 4)) / (1 + (low_hz / self.hz) ** 3)
        self.gains *= np.exp(random.uniform(0.2, 1) * random_curve(random, len(self.hz), random.integers(8, 40)))

    def __call__(self, samples: np.ndarray) -> np.ndarray:
        size = fft.next_fast_len(len(samples), real=True)
        gains = np.interp(fft.rfftfreq(size, 1 / RATE), self.hz, self.gains).astype(np.float32)
        return at_unit_level(fft.irfft(fft.rfft(samples, size) * gains, size)[: len(samples)])
