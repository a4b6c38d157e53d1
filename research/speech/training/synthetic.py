"""Sounds that are not speech, made from random numbers. They cover what the few recordings do not."""

from collections.abc import Callable

import numpy as np
from effects import Resonator, at_unit_level, log_uniform, overdriven, random_curve, white_noise
from bands import RATE
from numpy.random import Generator
from scipy import fft

LENGTH = 6 * RATE
TABLE_SIZE = 2048


def oscillator(hz: np.ndarray, harmonics: np.ndarray) -> np.ndarray:
    """A tone that follows `hz`, with those of the harmonics' complex amplitudes that stay under half the rate."""
    audible = harmonics[: max(1, int(RATE / 2 / hz.max()))]
    table = at_unit_level(fft.irfft(np.r_[0, audible], TABLE_SIZE)).astype(np.float32)
    phase = np.cumsum(hz, dtype=np.float64) * (TABLE_SIZE / RATE)
    return table[phase.astype(np.int64) % TABLE_SIZE]


def random_harmonics(random: Generator, steepest: float) -> np.ndarray:
    numbers = np.arange(1, 400)
    amplitudes = numbers ** -random.uniform(0.3, steepest) * np.exp(random.normal(0, random.uniform(0, 0.8), 399))
    if random.random() < 0.2:
        amplitudes[1::2] *= 0.1
    return amplitudes * np.exp(1j * random.uniform(0, random.choice([0.3, 2 * np.pi]), 399))


def envelope(length: int, attack_seconds: float, release_seconds: float, fall: float = 0) -> np.ndarray:
    """Rises, falls by `fall` nepers over its length, and fades out."""
    seconds = np.arange(length, dtype=np.float32) / RATE
    edges = np.minimum(seconds / attack_seconds, 1) * np.minimum(seconds[::-1] / release_seconds, 1)
    return edges * np.exp(-fall * seconds / seconds[-1])


def scatter(random: Generator, event: Callable[[], np.ndarray], gap_seconds: float) -> np.ndarray:
    """Events one after the other, at a steady pace or at random."""
    track = np.zeros(LENGTH, np.float32)
    is_steady = random.random() < 0.3
    start = int(random.uniform(0, 0.7) * RATE)
    while start < LENGTH:
        sound = event()[: LENGTH - start]
        track[start : start + len(sound)] += sound * np.exp(random.normal(0, 0.5))
        start += len(sound) + int(RATE * (gap_seconds if is_steady else random.exponential(gap_seconds)))
    return track


def length_near(random: Generator, seconds: float) -> int:
    return int(RATE * np.clip(seconds * np.exp(random.normal(0, 0.35)), 0.003, 3))


def bursts(random: Generator) -> np.ndarray:
    """Clicks, thumps, breaths and rustle."""
    seconds = log_uniform(random, 0.008, 0.9)
    high_hz = log_uniform(random, 60, 7000)
    low_hz = high_hz * log_uniform(random, 0.02, 0.7)
    bodies = [Resonator(random, low_hz, high_hz * log_uniform(random, 0.6, 1.6)) for _ in range(3)]

    def burst() -> np.ndarray:
        length = length_near(random, seconds)
        noise = bodies[random.integers(3)](white_noise(random, length))
        if random.random() < 0.7 - seconds:
            return noise * envelope(length, 0.001, 0.001, fall=6)
        return noise * np.hanning(length) * np.exp(0.4 * random_curve(random, length, random.integers(2, 12)))

    return scatter(random, burst, gap_seconds=log_uniform(random, 0.06, 2))


def calls(random: Generator) -> np.ndarray:
    """Cries, crows, squeaks and chirps: pitched like a voice, but high or harsh, and with no syllables."""
    seconds = log_uniform(random, 0.14, 1.8)
    pitch_hz = log_uniform(random, 330, 750) if random.random() < 0.75 else log_uniform(random, 600, 3500)
    centre_hz = max(pitch_hz, log_uniform(random, 500, 2000))
    closed, opened = (Resonator(random, centre_hz * 0.6, centre_hz * random.uniform(1, 3)) for _ in range(2))
    harmonics = random_harmonics(random, steepest=1.3)
    breath = log_uniform(random, 0.02, 1.2 if seconds < 0.4 else 0.4)
    jitter = log_uniform(random, 0.003, 0.05)

    def call() -> np.ndarray:
        length = length_near(random, seconds)
        arch = np.sin(np.pi * np.linspace(0, 1, length, dtype=np.float32) ** random.uniform(0.4, 1.3)).clip(0)
        octaves = random.normal(0, 0.12) + random.uniform(0, 0.6) * (arch**0.6 - 0.8)
        octaves += random.uniform(0.02, 0.14) * random_curve(random, length, 2 + length // random.integers(1000, 5000))
        octaves += jitter * random_curve(random, length, length // 80)
        hz = pitch_hz * 2**octaves
        source = oscillator(hz, harmonics) + breath * white_noise(random, length)
        if random.random() < 0.25:
            source *= 1 + 0.5 * oscillator(hz / 2, np.ones(1)) * random_curve(random, length, 5).clip(0, 1)
        opening = arch * random.random()
        sound = (1 - opening) * closed(source) + opening * opened(source)
        sound *= np.exp(0.35 * random_curve(random, length, 2 + length // 1500))
        attack_seconds = seconds * log_uniform(random, 0.03, 0.3)
        return sound * envelope(length, attack_seconds, seconds * random.uniform(0.1, 0.5), random.uniform(0, 2))

    return scatter(random, call, gap_seconds=log_uniform(random, 0.1, 1))


def barks(random: Generator) -> np.ndarray:
    """Short, rough and all alike, with a pitch that leaps and falls."""
    seconds = log_uniform(random, 0.1, 0.3)
    pitch_hz = log_uniform(random, 200, 750)
    centre_hz = log_uniform(random, 400, 1300)
    closed = Resonator(random, centre_hz * 0.5, centre_hz)
    opened = Resonator(random, centre_hz * 0.7, centre_hz * random.uniform(1.2, 2.5))
    harmonics = random_harmonics(random, steepest=1.2)
    breath, jitter, leap = log_uniform(random, 0.1, 1.5), log_uniform(random, 0.02, 0.2), random.uniform(0.2, 1)

    def bark() -> np.ndarray:
        length = int(RATE * seconds * random.uniform(0.8, 1.25))
        arch = np.sin(np.pi * np.linspace(0, 1, length, dtype=np.float32) ** random.uniform(0.4, 0.9)).clip(0)
        octaves = random.normal(0, 0.08) + leap * (arch - 0.8) + jitter * random_curve(random, length, length // 60)
        source = oscillator(pitch_hz * 2**octaves, harmonics) + breath * white_noise(random, length)
        return arch * ((1 - arch) * closed(source) + arch * opened(source))

    track = scatter(random, bark, gap_seconds=log_uniform(random, 0.12, 1))
    return overdriven(track, log_uniform(random, 0.3, 5))


def blasts(random: Generator) -> np.ndarray:
    """Like sneezes and coughs: a gasp, then an explosion of breath that may end in a falling tone."""
    pitch_hz = log_uniform(random, 220, 550)

    def blast() -> np.ndarray:
        gasp_length, length = length_near(random, 0.3), length_near(random, 0.35)
        gasp = Resonator(random, 500, 3000)(white_noise(random, gasp_length)) * np.hanning(gasp_length)
        hiss = Resonator(random, log_uniform(random, 300, 2500), 6000)(white_noise(random, length))
        octaves = np.linspace(0.2, random.uniform(-0.7, 0), length) + 0.04 * random_curve(random, length, length // 80)
        tone = oscillator(pitch_hz * 2**octaves, random_harmonics(random, steepest=1.3))
        tone = Resonator(random, 300, 1800)(tone + 0.4 * white_noise(random, length)) * np.hanning(length)
        sound = hiss * envelope(length, log_uniform(random, 0.005, 0.06), 0.05, random.uniform(1, 5))
        sound += random.uniform(0, 1) * tone
        pause = np.zeros(length_near(random, 0.12))
        return np.concatenate([gasp * log_uniform(random, 0.005, 0.3), pause, sound])

    return scatter(random, blast, gap_seconds=1)


def machine(random: Generator) -> np.ndarray:
    """Mains hum, motors that rev, rotors and sirens."""
    is_hum = random.random() < 0.2
    pitch_hz = random.choice([50, 60, 100, 120]) if is_hum else log_uniform(random, 15, 500)
    octaves = log_uniform(random, 0.01, 0.5) * random_curve(random, LENGTH, random.integers(3, 16))
    octaves += log_uniform(random, 0.001, 0.03) * random_curve(random, LENGTH, 600)
    octaves *= not is_hum
    tone = oscillator(pitch_hz * 2**octaves, random_harmonics(random, steepest=1.5))
    noise = log_uniform(random, 0.003, 1.5) * white_noise(random, LENGTH) * (1 + random.random() * tone)
    body = Resonator(random, log_uniform(random, 30, 400), log_uniform(random, 400, 6000))
    return body(tone + noise) * 2 ** (random.uniform(0, 2) * octaves)


def melody(random: Generator) -> np.ndarray:
    """One instrument's part: notes or chords on a beat, perhaps with slides, vibrato, a chorus and a moving filter."""
    beat_length = int(RATE * log_uniform(random, 0.09, 0.6))
    root_hz = log_uniform(random, 50, 600)
    harmonics = random_harmonics(random, steepest=2)
    chord = [[0], [0], [0], [0, 0.12], [0, 7], [0, 4, 7], [0, 3, 7, 12]][random.integers(7)]
    attack_seconds, fall = log_uniform(random, 0.003, 0.15), random.choice([0, 0.5, 2, 5])
    slide_length = RATE * (log_uniform(random, 0.01, 0.08) if random.random() < 0.35 else 1e-4)
    vibrato = random.uniform(0.1, 0.7) * (random.random() < 0.4)
    vibrato_hz, legato, breath = random.uniform(4, 7.5), random.uniform(0.6, 1.4), log_uniform(random, 0.002, 0.2)

    track, brightness = np.zeros((2, LENGTH), np.float32)
    start, semitone = 0, 0
    while start < LENGTH - RATE // 10:
        duration = beat_length * random.choice([1, 1, 1, 2, 2, 3, 4])
        previous, semitone = semitone, np.clip(semitone + random.integers(-5, 6), -7, 12)
        ages = np.arange(min(int(duration * legato), LENGTH - start), dtype=np.float32)
        semitones = semitone + (previous - semitone) * np.exp(-np.minimum(ages / slide_length, 20))
        semitones += vibrato * np.sin(2 * np.pi * vibrato_hz / RATE * ages)
        semitones += 0.06 * random_curve(random, len(ages), len(ages) // 800)
        hz = root_hz * 2 ** (semitones / 12)
        note = sum(oscillator(hz * 2 ** (interval / 12), harmonics) for interval in chord)
        note += breath * white_noise(random, len(ages))
        shape = envelope(len(ages), attack_seconds, 0.03, fall) * np.exp(random.normal(0, 0.3))
        if start == 0 or random.random() < 0.85:
            track[start : start + len(ages)] += note * shape
            brightness[start : start + len(ages)] = shape
        start += duration

    if random.random() < 0.2:
        track = overdriven(track, random.uniform(2, 20))
    if random.random() < 0.3:
        brightness = np.abs(random_curve(random, LENGTH, random.integers(6, 50)))
    dull = Resonator(random, 50, log_uniform(random, 300, 2500))
    bright = Resonator(random, log_uniform(random, 50, 600), log_uniform(random, 1000, 7000))
    return dull(track) + brightness * random.uniform(0, 2) * bright(track)
