"""Runs librosa's mel_to_audio on one clip, and scores its results and melstream's alike.

Standard input is float32: the clip, then each of melstream's results, all of one length.
"""

import json
import sys
import time

import librosa
import numpy as np

job = json.loads(sys.argv[1])
settings = job["settings"]
clip, *ours = np.frombuffer(sys.stdin.buffer.read(), np.float32).reshape(-1, job["length"])


def magnitude(samples):
    return np.abs(librosa.stft(samples, n_fft=settings["n_fft"], hop_length=settings["hop_length"]))


def mel(samples):
    return librosa.feature.melspectrogram(y=samples, **settings)


def mel_amplitude(samples):
    return mel(samples) ** (1 / settings["power"])


def convergence_db(results, measure):
    target = measure(clip)
    errors = [np.linalg.norm(measure(result) - target) / np.linalg.norm(target) for result in results]
    return float(np.mean(20 * np.log10(errors)))


def score(results):
    return {"spectrumDb": convergence_db(results, magnitude), "melDb": convergence_db(results, mel_amplitude)}


def invert(bands, length):
    arguments = {name: value for name, value in settings.items() if name != "n_mels"}
    start = time.process_time()
    samples = librosa.feature.inverse.mel_to_audio(bands, n_iter=job["iterations"], length=length, **arguments)
    return samples, time.process_time() - start


# The first call compiles, and is not timed.
invert(mel(clip[:8192]), None)
theirs, seconds = zip(*(invert(mel(clip), len(clip)) for _ in ours))
json.dump({"ours": score(ours), "theirs": {**score(theirs), "seconds": min(seconds)}}, sys.stdout)
