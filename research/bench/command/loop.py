"""What a user would write in the command's place: loop.py librosa|torchaudio FOLDER OUT

Prints the CPU seconds of the loop alone, after the imports and a first call.
"""

import sys
import time
from functools import cache
from pathlib import Path
from unittest.mock import MagicMock

import numpy as np
import soundfile

RATE = 16000
FRAMING = {"n_fft": 512, "win_length": 400, "hop_length": 160}
BANDS = 80


def librosa_front_end():
    import librosa

    # `melspectrogram` would build the filters again for each file.
    filters = librosa.filters.mel(sr=RATE, n_fft=FRAMING["n_fft"], n_mels=BANDS)

    def log_mel(samples, rate):
        samples = librosa.resample(samples, orig_sr=rate, target_sr=RATE)
        return librosa.power_to_db(filters @ np.abs(librosa.stft(samples, **FRAMING)) ** 2, top_db=None)

    return log_mel


def torchaudio_front_end():
    import torch

    # No transform uses the compiled extension, which needs a CUDA build of torch.
    sys.modules["torchaudio._extension"] = MagicMock(_IS_TORCHAUDIO_EXT_AVAILABLE=False)
    from torchaudio import transforms

    torch.set_num_threads(1)
    torch.set_grad_enabled(False)
    mel = transforms.MelSpectrogram(
        RATE, n_mels=BANDS, norm="slaney", mel_scale="slaney", pad_mode="constant", **FRAMING
    )
    decibels = transforms.AmplitudeToDB()
    resampler = cache(lambda rate: transforms.Resample(rate, RATE))
    return lambda samples, rate: decibels(mel(resampler(rate)(torch.from_numpy(samples)))).numpy()


def read_mono(path):
    samples, rate = soundfile.read(path, dtype="float32")
    if samples.ndim == 1:
        return samples, rate
    # Several times faster than `mean` over so short an axis.
    return samples @ np.full(samples.shape[1], 1 / samples.shape[1], np.float32), rate


def main(library, folder, out):
    log_mel = {"librosa": librosa_front_end, "torchaudio": torchaudio_front_end}[library]()
    paths = sorted(folder.iterdir())
    rate = soundfile.info(paths[0]).samplerate
    log_mel(np.zeros(rate, np.float32), rate)
    out.mkdir()

    start = time.process_time()
    for path in paths:
        np.save(out / f"{path.stem}.logMel.npy", np.ascontiguousarray(log_mel(*read_mono(path)).T))
    print(time.process_time() - start)


main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
