"""Turns the recordings and the synthetic sounds into long runs of mel power, from which scenes are cut.

banks.py FOLDER OUTPUT writes each bank to OUTPUT/NAME.npy. They serve every seed of the training.
"""

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import soundfile
import synthetic
from effects import at_speed, in_room, log_uniform, overdriven, white_noise
from bands import BANDS, FRAME_SIZE, FRAMES_PER_SECOND, HOP_SIZE, RATE, mel_power
from numpy.random import Generator

# The speakers of the tuning mixes. The noises and pieces of those mixes lie in tuning/, which is never read here.
TUNING_SPEAKERS = re.compile(r"^shared/audio/|SPEAKER\d{3}7$")
# For each source of speech: how many altered copies are made, and the range of their speeds.
SPEECH_SOURCES = {
    "speech-music": (6, 0.85, 1.22),
    "speechocean": (2, 0.72, 1.08),  # Half of these speakers are children.
    "picovoice": (3, 0.85, 1.2),
    "asterisk": (4, 0.8, 1.15),
}
SYNTHETIC_TRACKS = {"bursts": 400, "calls": 600, "barks": 300, "blasts": 150, "machine": 200, "melody": 700}
RECORDING_COPIES = 6
# Of ESC-10, fold 5 is kept for scoring, and two roosters are under a licence that does not allow this use.
KEPT_OUT_OF_ESC = re.compile(r"^(5-|1-40730-|2-96460-)")


def read(path: Path) -> np.ndarray:
    samples, rate = soundfile.read(path, dtype="float32")
    if rate != RATE or samples.ndim != 1:
        raise SystemExit(f"{path} is not mono at {RATE} Hz.")
    return samples


def labelled_speech(folder: Path) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """Each training file's name and samples, and the seconds at which its speech starts and ends, in turn."""
    for line in (folder / "speech/labels.tsv").read_text().splitlines():
        name, spans = line.split("\t")
        if TUNING_SPEAKERS.search(name):
            continue
        stem = name.removeprefix("shared/") if name.startswith("shared/") else f"speech/{name}"
        edges = np.array([span.split("-") for span in spans.split()], float).ravel()
        yield name, read(next(folder.glob(f"{stem}.*"))), edges


def pauses_in(is_speech: np.ndarray) -> np.ndarray:
    """Rows of a first frame and the frame after the last."""
    return np.flatnonzero(np.diff(np.r_[1, is_speech, 1])).reshape(-1, 2)


def altered_speech(random: Generator, samples: np.ndarray, edges: np.ndarray, speed: float) -> np.ndarray:
    """Another voice, pace and room. Each row is a frame's bands, then 1 if it is speech."""
    samples = at_speed(samples, speed)
    if random.random() < 0.5:
        samples = in_room(random, samples)
    if random.random() < 0.1:
        samples = overdriven(samples, random.uniform(2, 10))
    # People talk faster than they read aloud.
    hop_size = int(HOP_SIZE * random.uniform(0.9, 1.3) / speed)
    power = mel_power(samples, hop_size)
    centres = np.arange(len(power)) * hop_size + FRAME_SIZE / 2
    is_speech = np.searchsorted(edges, centres * speed / RATE) % 2
    power /= power[is_speech == 1].sum(axis=1).mean()

    # Shorter pauses make for more starts and ends.
    is_kept = np.ones(len(power), bool)
    for start, end in pauses_in(is_speech):
        if end - start > 30 and random.random() < 0.6:
            is_kept[start + random.integers(8, 22) : end - random.integers(4, 12)] = False
    gap = np.zeros((int(random.exponential(FRAMES_PER_SECOND)) * random.integers(2), BANDS + 1))
    return np.vstack([np.c_[power, is_speech][is_kept], gap], dtype=np.float32)


def speech_bank(folder: Path, random: Generator) -> np.ndarray:
    takes = []
    for name, samples, edges in labelled_speech(folder):
        copies, slowest, fastest = next(ranges for source, ranges in SPEECH_SOURCES.items() if source in name)
        takes += [altered_speech(random, samples, edges, random.uniform(slowest, fastest)) for _ in range(copies)]
    random.shuffle(takes)
    return np.concatenate(takes)


def normalised_power(samples: np.ndarray, hop_size: int = HOP_SIZE) -> np.ndarray:
    """Mel power whose sum is 1 on average, over the frames within 25 dB of the loudest."""
    power = mel_power(samples, hop_size)
    totals = power.sum(axis=1)
    return power / (totals[totals >= totals.max() / 300].mean() + 1e-12)


def recorded_bank(paths: Iterable[Path], random: Generator) -> np.ndarray:
    takes = []
    for path in sorted(paths):
        original = read(path)
        for _ in range(RECORDING_COPIES):
            samples = at_speed(original, log_uniform(random, 0.62, 1.6))
            if len(samples) < 2 * RATE:
                samples = np.pad(samples, (0, random.integers(1000, 10000)))
            if random.random() < 0.3:
                samples = in_room(random, samples)
            takes.append(normalised_power(samples, int(HOP_SIZE * log_uniform(random, 0.8, 1.25))))
    random.shuffle(takes)
    return np.concatenate(takes)


def synthetic_bank(name: str, random: Generator) -> np.ndarray:
    takes = []
    for _ in range(SYNTHETIC_TRACKS[name]):
        samples = getattr(synthetic, name)(random).astype(np.float32)
        if random.random() < 0.55:
            samples = in_room(random, samples, longest_seconds=2 if name == "melody" else 0.9)
        takes.append(normalised_power(samples))
    return np.concatenate(takes)


def hiss_bank(random: Generator) -> np.ndarray:
    return normalised_power(white_noise(random, 200 * RATE))


def interference_bank(random: Generator) -> np.ndarray:
    """Values of c in |A + B|² = |A|² + |B|² + c·|A|·|B|, for two unrelated sounds. With it, powers mix as waves do."""
    first, second = white_noise(random, 200 * RATE), white_noise(random, 200 * RATE)
    first_power, second_power = mel_power(first), mel_power(second)
    excess = mel_power(first + second) - first_power - second_power
    return (excess / np.sqrt(first_power * second_power)).clip(-2, 2)


def bank_makers(folder: Path) -> dict[str, Callable[[Generator], np.ndarray]]:
    everyday = [path for path in folder.glob("corpora/esc-10/*/*") if not KEPT_OUT_OF_ESC.match(path.name)]
    return {
        "speech": partial(speech_bank, folder),
        "noise": partial(recorded_bank, folder.glob("speech/noise/*/*")),
        "music": partial(recorded_bank, folder.glob("speech/music/*/*")),
        "everyday": partial(recorded_bank, everyday),
        "hiss": hiss_bank,
        "interference": interference_bank,
        **{name: partial(synthetic_bank, name) for name in SYNTHETIC_TRACKS},
    }


if __name__ == "__main__":
    recordings, output = map(Path, sys.argv[1:])
    for bank_name, make in bank_makers(recordings).items():
        seed = list(bank_name.encode())
        np.save(output / bank_name, make(np.random.default_rng(seed)))
