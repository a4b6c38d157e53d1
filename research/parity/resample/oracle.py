"""Resamples clips as a training pipeline would.

The argument is a JSON list of [resampler, input rate, output rate, start, length], each an excerpt of the raw float32
on standard input. For each, the answer is a 32-bit count and then that many float32.
"""

import json
import sys
from unittest.mock import MagicMock

import librosa
import numpy as np
import torch

# The transforms are pure Python. The compiled extension, which they do not use, needs a CUDA build of torch.
sys.modules["torchaudio._extension"] = MagicMock(_IS_TORCHAUDIO_EXT_AVAILABLE=False)
import torchaudio  # noqa: E402

samples = np.frombuffer(sys.stdin.buffer.read(), np.float32).copy()

for name, input_rate, output_rate, start, length in json.loads(sys.argv[1]):
    clip = samples[start : start + length]
    if name == "soxrHq":
        # The call that librosa.load makes.
        resampled = librosa.resample(clip, orig_sr=input_rate, target_sr=output_rate, res_type="soxr_hq")
    else:
        resampled = torchaudio.transforms.Resample(input_rate, output_rate)(torch.from_numpy(clip)).numpy()
    sys.stdout.buffer.write(np.int32(len(resampled)).tobytes() + resampled.astype(np.float32).tobytes())
