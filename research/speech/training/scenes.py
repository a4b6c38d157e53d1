"""Mixes scenes of 8 s from the banks. All is done in mel power, so a scene costs no FFT, and none is seen twice."""

from typing import NamedTuple

import numpy as np
from banks import pauses_in
from bands import BAND_HZ, BANDS, FULL_SCALE
from effects import log_uniform, random_curve
from inputs import FOLD, REGIONS
from numpy.random import Generator

SCENE_FRAMES = 512
SPEECH_SHARE = 0.72
# A pause of under 1.6 s may lie within a turn. It is no speech, but should rank over a real silence.
TURN_PAUSE_FRAMES = 100
TURN_PAUSE_TARGET = 0.2

# What may sound in a scene: the banks of its layers, and how often it comes under speech and alone, in %.
BACKGROUNDS = [
    ([], 14, 3),
    (["noise"], 14, 9),
    (["everyday"], 6, 24),
    (["bursts"], 13, 8),
    (["noise", "bursts"], 4, 3),
    (["calls"], 2, 6),
    (["calls", "noise"], 1, 3),
    (["barks"], 1, 3),
    (["blasts"], 2, 3),
    (["machine"], 3, 4),
    (["music"], 22, 9),
    (["music", "noise"], 6, 4),
    (["music", "melody"], 5, 6),
    (["melody"], 2, 5),
    (["melody", "melody", "noise"], 3, 6),
    (["melody", "melody", "bursts"], 2, 4),
]
LAYERS, SHARES_UNDER_SPEECH, SHARES_ALONE = zip(*BACKGROUNDS)
# A cut is drawn in proportion to this plus the false speech that it last caused.
EASY_WEIGHT = 0.03
CUT_STEP_FRAMES = 256

# Smooth curves over the bands, for tone controls.
ORDERS = np.arange(1, 7)[:, None]
RIPPLES = np.cos(np.pi * ORDERS * np.linspace(0, 1, BANDS)) / ORDERS**0.7
REGION_MEANS = np.eye(REGIONS, dtype=np.float32).repeat(FOLD, axis=0) / FOLD
NO_SHARES = np.zeros((SCENE_FRAMES, REGIONS), np.float32)


class Scene(NamedTuple):
    power: np.ndarray
    targets: np.ndarray
    # [frame, region]: how much of the power is speech.
    shares: np.ndarray
    # The bank and the place of each layer of the background.
    cuts: list[tuple[str, int]]


def from_db(decibels: float | np.ndarray) -> np.ndarray:
    return np.float32(10 ** (decibels / 10))


class Mixer:
    def __init__(self, banks: dict[str, np.ndarray], random: Generator) -> None:
        self.banks = banks
        self.random = random
        self.hiss_spectrum = banks["hiss"].mean(axis=0)
        places = {name: (len(bank) - SCENE_FRAMES) // CUT_STEP_FRAMES for name, bank in banks.items()}
        self.false_speech = {name: np.full(count, 0.1) for name, count in places.items()}

    def scene(self) -> Scene:
        """Levels are relative to the speech, until `recorded` sets them."""
        uniform = self.random.uniform
        has_speech = self.chance(SPEECH_SHARE)
        background, cuts = self.background(SHARES_UNDER_SPEECH if has_speech else SHARES_ALONE)
        background *= from_db(-self.random.triangular(-4, 2, 32) if has_speech else -uniform(-6, 10))
        background += self.room_noise() * from_db(-uniform(2, 25) if self.chance(0.35) else -uniform(25, 60))
        if self.chance(0.2):
            background += self.rumble() * from_db(-uniform(-5, 30))
        if self.chance(0.04):
            background += self.murmur() * from_db(-uniform(5, 22))
        if not has_speech:
            # A muted microphone gives exact zeros, and what follows is no word.
            if self.chance(0.2):
                background[: self.random.integers(SCENE_FRAMES // 2)] = 0
            return Scene(self.recorded(background), NO_SHARES[:, 0], NO_SHARES, cuts)

        speech, is_speech = self.talk()
        mixture = speech + background + np.sqrt(speech * background) * self.cut("interference")
        shares = (speech / (speech + background + 1e-4)) @ REGION_MEANS * is_speech[:, None]
        return Scene(self.recorded(np.abs(mixture)), targets_for(is_speech), shares, cuts)

    def learn_from(self, scene: Scene, probabilities: np.ndarray) -> None:
        """Hard-negative mining: what passed for speech will come more often."""
        if not scene.targets.any():
            for name, place in scene.cuts:
                self.false_speech[name][place] = probabilities.mean()

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def cut(self, name: str) -> np.ndarray:
        start = self.random.integers(len(self.banks[name]) - SCENE_FRAMES)
        return self.banks[name][start : start + SCENE_FRAMES]

    def tone(self, spread_db: float) -> np.ndarray:
        gains = from_db(self.random.normal(0, spread_db, len(RIPPLES)) @ RIPPLES)
        # Most power lies in the lower bands, and should stay the same.
        return gains / gains[: BANDS // 2].mean()

    def talk(self) -> tuple[np.ndarray, np.ndarray]:
        """A monologue; or a conversation, whose phrases differ in level and have silences between them."""
        rows = self.cut("speech")
        gains = np.ones(SCENE_FRAMES, np.float32)
        phrases = np.split(gains, pauses_in(rows[:, BANDS]).sum(axis=1) // 2)
        if self.chance(0.45):
            kept_share = self.random.uniform(0.4, 1)
            for phrase in phrases:
                phrase *= from_db(self.random.normal(0, 3)) * self.chance(kept_share)
        # A microphone seldom opens in the middle of a word.
        if len(phrases[0]) < SCENE_FRAMES / 2:
            phrases[0] *= self.chance(0.25)
        return rows[:, :BANDS] * self.tone(2.5) * gains[:, None], rows[:, BANDS] * (gains > 0)

    def background(self, shares: tuple[int, ...]) -> tuple[np.ndarray, list[tuple[str, int]]]:
        names = LAYERS[self.draw(np.array(shares))]
        cuts = [(name, self.draw(EASY_WEIGHT + self.false_speech[name])) for name in names]
        power = np.zeros((SCENE_FRAMES, BANDS), np.float32)
        for layer, (name, place) in enumerate(cuts):
            start = place * CUT_STEP_FRAMES + self.random.integers(CUT_STEP_FRAMES)
            gains = self.tone(3) * from_db(-self.random.uniform(0, 15) if layer > 0 else 0)
            if name in ("noise", "music", "bursts") and self.chance(0.25):
                gains *= (BAND_HZ / 400) ** self.random.uniform(-2, 0)
            power += self.banks[name][start : start + SCENE_FRAMES] * gains
        return power, cuts

    def draw(self, weights: np.ndarray) -> int:
        totals = weights.cumsum()
        return int(totals.searchsorted(self.random.random() * totals[-1]))

    def room_noise(self) -> np.ndarray:
        colour = (BAND_HZ / 1000) ** self.random.uniform(-3, 0.3) * self.tone(3)
        return self.cut("hiss") * np.float32(colour / (colour @ self.hiss_spectrum))

    def rumble(self) -> np.ndarray:
        """Wind, breath or handling on the microphone: deep noise whose level and reach flutter."""
        uniform = self.random.uniform
        gusts = random_curve(self.random, SCENE_FRAMES, self.random.integers(4, 40))
        flutter = random_curve(self.random, SCENE_FRAMES, self.random.integers(60, 400))
        swell = np.exp(uniform(0.5, 2.5) * gusts + uniform(0.3, 1.5) * flutter)[:, None]
        corner_hz = log_uniform(self.random, 50, 350) * swell ** uniform(0, 0.25)
        low_pass = 1 / (1 + (BAND_HZ.astype(np.float32) / corner_hz) ** uniform(2.5, 6))
        power = self.cut("hiss") * swell * low_pass * self.tone(2)
        return power / power.sum(axis=1).mean()

    def murmur(self) -> np.ndarray:
        """Many distant voices, in which no word stands out."""
        voices = 10
        return (sum(np.sqrt(self.cut("speech")[:, :BANDS]) for _ in range(voices)) / voices) ** 2 * self.tone(3)

    def recorded(self, power: np.ndarray) -> np.ndarray:
        """Through a microphone and a line: their band, their gain and their own noise."""
        uniform = self.random.uniform
        response = np.ones(BANDS)
        if self.chance(0.35):
            cutoff_hz = uniform(3300, 3900) if self.chance(0.65) else uniform(3900, 7000)
            response /= 1 + (BAND_HZ / cutoff_hz) ** uniform(10, 120)
        if self.chance(0.3):
            response /= 1 + (uniform(80, 450) / BAND_HZ) ** uniform(3, 8)
        level_db = uniform(-45, -8) if self.chance(0.75) else uniform(-70, -45)
        power = power * np.float32(response * FULL_SCALE * from_db(level_db))
        if self.chance(0.6):
            power += self.cut("hiss") * (FULL_SCALE * from_db(min(uniform(-105, -75), level_db - 20)))
        return power


def targets_for(is_speech: np.ndarray) -> np.ndarray:
    targets = is_speech.astype(np.float32)
    for start, end in pauses_in(is_speech):
        if start > 0 and end < SCENE_FRAMES and end - start < TURN_PAUSE_FRAMES:
            targets[start:end] = TURN_PAUSE_TARGET
    return targets
