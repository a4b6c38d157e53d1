"""Makes random front ends' features of two clips each, with the real libraries.

Arguments: the output folder, the seeds with commas between, and then the recordings. For each case it writes
SEED.wav and SEED.npy, which the search gets; SEED.other.wav and SEED.other.npy, which check its claim; and SEED.json.
Beside each .npy, an .unlimited.npy holds what the same call gives with no top_db.
"""

import json
import sys
import warnings
from pathlib import Path
from unittest.mock import MagicMock

import librosa
import numpy as np
import soundfile
import torch

# The transforms are pure Python. The compiled extension, which they do not use, needs a CUDA build of torch.
sys.modules["torchaudio._extension"] = MagicMock(_IS_TORCHAUDIO_EXT_AVAILABLE=False)
import torchaudio  # noqa: E402

SECONDS = 8
warnings.simplefilter("ignore")


class Draw:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)

    def whole(self, low, high):
        return int(self.random.integers(low, high + 1))

    def one_of(self, *choices):
        return choices[self.random.integers(len(choices))]

    def sizes(self):
        fft = self.one_of(2 ** self.whole(8, 11), self.whole(256, 2048))
        window = self.one_of(fft, self.whole(fft // 2, fft))
        return fft, window, self.whole(max(40, window // 8), min(600, window // 2 + 40))

    def limits(self, rate):
        low = self.one_of(0, self.whole(1, 300), self.whole(1, 300))
        return low, self.one_of(rate / 2, self.whole(rate // 4, rate // 2), self.whole(rate // 4, rate // 2))


def librosa_case(draw, rate, kind):
    fft, window, hop = draw.sizes()
    low, high = draw.limits(rate)
    args = {
        "n_fft": fft,
        "win_length": window,
        "hop_length": hop,
        "window": draw.one_of("hann", "hann", "hamming", "blackman"),
        "center": draw.one_of(True, True, False),
        "pad_mode": draw.one_of("constant", "reflect"),
        "power": draw.one_of(2.0, 2.0, 1.0),
        "n_mels": draw.whole(20, 128),
        "fmin": low,
        "fmax": high,
        "htk": draw.one_of(False, True),
        "norm": draw.one_of("slaney", "slaney", None),
    }
    levels = {"ref": draw.one_of(1.0, 1.0, "max"), "top_db": draw.one_of(80.0, None, float(draw.whole(60, 100)))}
    cepstrum = {"n_mfcc": draw.whole(10, min(40, args["n_mels"])), "lifter": draw.one_of(0, 0, draw.whole(15, 45))}

    def features(samples, has_range):
        mel = librosa.feature.melspectrogram(y=samples, sr=rate, **args)
        if kind == "mel":
            return mel
        to_db = librosa.power_to_db if args["power"] == 2 else librosa.amplitude_to_db
        reference = np.max if levels["ref"] == "max" else 1.0
        decibels = to_db(mel, ref=reference, top_db=levels["top_db"] if has_range else None)
        return librosa.feature.mfcc(S=decibels, **cepstrum) if kind == "mfcc" else decibels

    return args | levels | (cepstrum if kind == "mfcc" else {}), features


def torchaudio_case(draw, rate, kind):
    fft, window, hop = draw.sizes()
    low, high = draw.limits(rate)
    args = {
        "n_fft": fft,
        "win_length": window,
        "hop_length": hop,
        "center": draw.one_of(True, True, False),
        "normalized": draw.one_of(False, False, True),
        "n_mels": draw.whole(20, 128),
        "f_min": low,
        "f_max": high,
        "mel_scale": draw.one_of("htk", "htk", "slaney"),
        "norm": draw.one_of(None, None, "slaney"),
    }
    others = {
        "window": draw.one_of("hann_window", "hann_window", "hamming_window"),
        "log_mels": draw.one_of(False, True),
        "top_db": draw.one_of(None, 80.0),
        "n_mfcc": draw.whole(10, min(40, args["n_mels"])),
    }

    def features(samples, has_range):
        transforms = torchaudio.transforms
        mel_args = args | {"window_fn": getattr(torch, others["window"])}
        batch = torch.from_numpy(samples)[None]
        if kind == "mfcc":
            mfcc = transforms.MFCC(rate, others["n_mfcc"], log_mels=others["log_mels"], melkwargs=mel_args)
            if not has_range:
                mfcc.amplitude_to_DB.top_db = None
            return mfcc(batch)
        mel = transforms.MelSpectrogram(rate, **mel_args)(batch)
        if kind == "mel":
            return mel
        if others["log_mels"]:
            return torch.log(mel + 1e-6)
        return transforms.AmplitudeToDB(top_db=others["top_db"] if has_range else None)(mel)

    return args | others, features


def kaldi_case(draw, rate, kind):
    low, high = draw.limits(rate)
    args = {
        "frame_length": draw.whole(150, 500) / 10,
        "frame_shift": draw.whole(50, 200) / 10,
        "window_type": draw.one_of("povey", "povey", "hamming", "hanning"),
        "snip_edges": draw.one_of(True, True, False),
        "preemphasis_coefficient": draw.one_of(0.97, 0.97, 0.0, draw.whole(80, 99) / 100),
        "remove_dc_offset": draw.one_of(True, True, False),
        "num_mel_bins": draw.whole(20, 80),
        "low_freq": low,
        "high_freq": high,
        "use_energy": draw.one_of(False, False, True),
        "htk_compat": draw.one_of(False, False, False, True),
    }
    if kind == "mfcc":
        args |= {"num_ceps": draw.whole(10, 20), "cepstral_lifter": draw.one_of(22, 0, draw.whole(15, 45))}
    scale = draw.one_of(1, 32768)

    def features(samples, _has_range):
        kaldi = torchaudio.compliance.kaldi
        call = kaldi.mfcc if kind == "mfcc" else kaldi.fbank
        return call(scale * torch.from_numpy(samples)[None], sample_frequency=rate, **args)

    return args | {"scale": scale}, features


def main(folder, seeds, *recordings):
    for seed in map(int, seeds.split(",")):
        draw = Draw(seed)
        case = (librosa_case, torchaudio_case, kaldi_case)[seed // 3 % 3]
        can_be_linear = case is not kaldi_case and draw.whole(0, 4) == 0
        kind = "mfcc" if seed % 3 == 0 else "mel" if can_be_linear else "logMel"
        rate = draw.one_of(8000, 16000, 16000, 22050)
        args, features = case(draw, rate, kind)
        # In a fifth of the cases the script resamples the clip.
        clip_rate = 48000 if draw.whole(0, 4) == 0 else rate
        for name in (seed, f"{seed}.other"):
            sound, own_rate = librosa.load(draw.one_of(*recordings), sr=None, duration=SECONDS)
            # A recording that is too slow is sped up, since resampling it would leave the top bands empty.
            sound = librosa.resample(sound, orig_sr=max(own_rate, rate), target_sr=clip_rate)
            soundfile.write(Path(folder, f"{name}.wav"), 0.9 * sound, clip_rate, "PCM_16")
            samples, _ = librosa.load(Path(folder, f"{name}.wav"), sr=rate)
            matrix, unlimited = (np.asarray(features(samples, has_range)) for has_range in (True, False))
            np.save(Path(folder, f"{name}.npy"), matrix)
            np.save(Path(folder, f"{name}.unlimited.npy"), unlimited)
        summary = {"library": case.__name__.removesuffix("_case"), "kind": kind, "rate": rate, "clip_rate": clip_rate}
        Path(folder, f"{seed}.json").write_text(json.dumps(summary | args))


main(*sys.argv[1:])
